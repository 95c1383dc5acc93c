//! Tests that reach into a world's parts: its kernels, run one by one and compared with an f64 oracle.

mod elements;
mod fixture;
mod kernels;
#[path = "../../../tests/support/membrane_law.rs"]
mod membrane_law;
mod oracle;
mod out_of_memory;
mod single_workgroup;
mod stability;

use crate::Fabric;
