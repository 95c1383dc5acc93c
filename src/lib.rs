//! Cloth simulation in physical units, wholly in wgpu compute shaders.
//!
//! Prepare a [`Mesh`] into a [`ClothMesh`], add it to a [`World`] with a [`Fabric`], and call
//! [`World::step`] once a frame. Units are metres, kilograms, seconds and degrees, and y is up.

#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations)]

mod error;
mod fabric;
mod gpu;
#[cfg(feature = "scene")]
mod io;
mod mesh;
mod pose;
#[cfg(feature = "scene")]
mod scene;
mod solve;
mod world;

pub use error::{Error, Result};
pub use fabric::Fabric;
pub use gpu::{Gpu, Readback};
pub use mesh::{ClothMesh, Mesh, Repairs};
pub use pose::Pose;
#[cfg(feature = "scene")]
pub use scene::{Playback, Scene};
pub use solve::{Integrator, Preconditioner, Solver};
/// The wgpu that Toile is built with.
pub use wgpu;
pub use world::{
    Air, ClothDef, ClothId, ColliderDef, ColliderId, Friction, KernelTime, PinDef, PinId, Shape, Statistics,
    VertexBuffers, Workload, World,
};
