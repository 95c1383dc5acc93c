//! Tuned numbers, one file for each system. Each states its unit, its reason, and what goes wrong on either side.
//! Those that only shaders read are in `shaders/tuning`.

#[cfg(feature = "scene")]
pub(crate) mod animation;
#[cfg(feature = "any-wgpu")]
pub(crate) mod bodies;
#[cfg(feature = "any-wgpu")]
pub(crate) mod collision;
#[cfg(all(feature = "fbx", not(target_family = "wasm")))]
pub(crate) mod fbx;
#[cfg(feature = "any-wgpu")]
pub(crate) mod forces;
#[cfg(feature = "scene")]
pub(crate) mod io;
pub(crate) mod mesh;
#[cfg(feature = "scene")]
pub(crate) mod pattern;
#[cfg(feature = "scene")]
pub(crate) mod scene;
pub(crate) mod shared;
#[cfg(feature = "any-wgpu")]
pub(crate) mod step;
