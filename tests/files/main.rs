//! The readers, on untidy and damaged files and on bytes in memory, and patterns built in code.

mod character_traps;
mod characters;
#[cfg(feature = "fbx")]
mod fbx;
#[cfg(feature = "fbx")]
mod fbx_builder;
mod foreign_formats;
mod forms;
mod fuzz;
mod garment_code;
mod gltf_builder;
#[cfg(feature = "gltf-compression")]
mod gltf_extensions;
#[path = "../support/images.rs"]
mod images;
mod looks;
mod measured_fabrics;
mod memory;
mod overrides;
mod patterns;
mod readers;
#[allow(dead_code, unused_imports, reason = "the physics tests use the rest")]
#[path = "../support/mod.rs"]
mod support;
