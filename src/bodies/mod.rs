//! Rigid bodies on the CPU: their records, the host's edits, the vertices pinned to them, and what is read back. Their motion
//! is found by the kernels in `shaders/bodies`.

mod pins;
pub(crate) mod state;
mod system;

pub(crate) use system::{Bodies, BodyInputs};
