//! The readers, on files as people save them and on damaged ones.

mod forms;
mod fuzz;
mod readers;
#[allow(dead_code, unused_imports, reason = "the physics tests use the rest")]
#[path = "../support/mod.rs"]
mod support;
