//! The engine on artists' meshes and characters. The feature `test-assets` switches these tests on, and they
//! fail without their data.

#[allow(dead_code, unused_imports, reason = "the physics tests use the rest")]
#[path = "../support/mod.rs"]
mod support;

mod characters;
mod cloth;
mod colliders;
mod data;
mod fabrics;
mod garment_code;
