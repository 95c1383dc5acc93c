//! The buffers that the force kernels in `shaders/forces` read.

pub(crate) mod external;
mod material;
mod passes;
pub(crate) mod pressure;
mod ramp;
pub(crate) mod region_moduli;
pub(crate) mod rest_scale;
pub(crate) mod rope_drag;
pub(crate) mod sealed_air;
mod spring_table;
mod system;

pub(crate) use passes::{ForcePasses, is_general};
pub(crate) use ramp::weight_relief;
pub(crate) use system::Forces;
