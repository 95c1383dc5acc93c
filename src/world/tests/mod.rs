//! Tests that reach into a world's parts: its kernels, run one by one and compared with an f64 oracle.

mod elements;
mod fixture;
mod kernels;
mod oracle;
mod single_workgroup;
mod stability;
