//! The kernels, run one by one on the device and compared with an f64 oracle.

mod elements;
mod kernels;
mod layouts;
mod oracle;
mod rig;
mod translation;

pub(crate) use rig::GPU;
