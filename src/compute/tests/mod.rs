//! What naga can check of the shaders, with no device.

mod layouts;
mod portability;
mod translation;

pub(crate) use layouts::constant;
