//! Cloth on characters: the buffers that the kernels in `shaders/character` read.

mod capacity;
pub(crate) mod inertia;
mod motion_limits;
mod skinning;
mod system;
pub(crate) mod teleport;

pub(crate) use capacity::{Addition, check_capacity};
pub(crate) use system::Character;
