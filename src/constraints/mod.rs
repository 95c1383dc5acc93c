//! The buffers that the kernels of pins and constraints read.

pub(crate) mod entries;
pub(crate) mod pins;
mod tie_groups;
