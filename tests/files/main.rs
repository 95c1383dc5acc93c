//! The readers, on untidy and damaged files and on bytes in memory, and patterns built in code.

mod characters;
mod forms;
mod fuzz;
mod garment_code;
mod measured_fabrics;
mod memory;
mod patterns;
mod readers;
#[allow(dead_code, unused_imports, reason = "the physics tests use the rest")]
#[path = "../support/mod.rs"]
mod support;
