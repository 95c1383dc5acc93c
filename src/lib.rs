//! Cloth simulation in physical units, wholly in wgpu compute shaders.
//!
//! Prepare a [`Mesh`] into a [`ClothMesh`], add it to a [`World`] with a [`Fabric`], and call
//! [`World::step`] once a frame. Units are metres, kilograms, seconds and degrees, and y is up.
//!
//! # Features
//!
//! | feature | gives |
//! |---|---|
//! | `wgpu-30` (default), `wgpu-29`, `wgpu-31` | the wgpu major; either of the last two overrides the default. With none, only meshes and fabrics are built |
//! | `scene` (default) | scene, fabric, pattern and mesh files |
//! | `fbx` (default) | FBX files, through the C library `ufbx`; not in a browser |
//! | `gltf-compression` (default) | glTF files with Draco or meshopt compression |
//! | `export` (default) | the `export` module: glTF, USD, OBJ, PC2 and MDD writers |
//! | `cli`, `window` (default) | the `toile` command, and its window, which needs wgpu 30 |

#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations)]
#![cfg_attr(not(feature = "any-wgpu"), allow(dead_code, unused_imports))]

/// The wgpu that Toile is built with.
#[cfg(all(feature = "wgpu-29", not(feature = "wgpu-31")))]
pub extern crate wgpu29 as wgpu;
/// The wgpu that Toile is built with.
#[cfg(all(feature = "wgpu-30", not(any(feature = "wgpu-29", feature = "wgpu-31"))))]
pub extern crate wgpu30 as wgpu;
/// The wgpu that Toile is built with.
#[cfg(feature = "wgpu-31")]
pub extern crate wgpu31 as wgpu;

#[cfg(feature = "scene")]
mod animation;
#[cfg(any(feature = "scene", feature = "export"))]
// Declared here because it is public, and because the writers need it without the readers in `io`.
#[path = "io/appearance/mod.rs"]
pub mod appearance;
#[cfg(feature = "any-wgpu")]
mod bodies;
#[cfg(feature = "any-wgpu")]
mod character;
#[cfg(feature = "any-wgpu")]
mod collision;
#[cfg(feature = "any-wgpu")]
mod compute;
#[cfg(feature = "any-wgpu")]
mod constraints;
#[cfg(feature = "any-wgpu")]
mod elements;
mod error;
#[cfg(feature = "export")]
// Declared here because it is public, and because it builds without the readers in `io`.
#[path = "io/export/mod.rs"]
pub mod export;
mod fabric;
#[cfg(feature = "any-wgpu")]
mod forces;
#[cfg(feature = "any-wgpu")]
mod gpu;
#[cfg(feature = "any-wgpu")]
mod handle;
#[cfg(feature = "scene")]
mod io;
mod mesh;
#[cfg(feature = "any-wgpu")]
mod objects;
#[cfg(feature = "any-wgpu")]
mod output;
#[cfg(feature = "any-wgpu")]
mod particles;
#[cfg(feature = "scene")]
mod pattern;
mod pose;
#[cfg(all(feature = "scene", feature = "any-wgpu"))]
mod scene;
#[cfg(feature = "any-wgpu")]
mod settings;
#[cfg(feature = "any-wgpu")]
mod sewing;
#[cfg(feature = "any-wgpu")]
mod snapshot;
#[cfg(feature = "any-wgpu")]
mod solver;
#[cfg(feature = "any-wgpu")]
mod step;
mod tuning;
#[cfg(feature = "any-wgpu")]
mod world;

pub use error::{Error, Result};
pub use fabric::{Curve, Fabric, Model};
pub use mesh::{ClothMesh, ColliderMesh, Mesh, MeshPanel, RenderMesh, Repairs, Skin};
pub use pose::Pose;
#[cfg(all(feature = "scene", feature = "any-wgpu"))]
pub use scene::{Playback, Scene};
#[cfg(feature = "scene")]
pub use {
    animation::{Clip, JointPose},
    io::{Character, FileSource, SkinnedMesh},
    pattern::{
        BandDef, DartDef, EdgeCurve, EdgeDef, EdgeRef, HoleDef, PanelDef, Pattern, PatternDef, SeamDef, SeamDirection,
    },
};
#[cfg(feature = "any-wgpu")]
pub use {
    collision::{ContactPoint, ContactStatistics, Wrench},
    compute::WarmUp,
    gpu::{Gpu, Readback},
    handle::{ClothId, ColliderId, ConstraintId, EmitterId, ObjectId, PinId, RenderMeshId, SkeletonId},
    objects::{
        Air, BodyState, ClothDef, ColliderDef, ConstraintDef, EmitterDef, Friction, Guide, Hold, Leash, PinDef, Shape,
        SkeletonDef, Softness, Spray,
    },
    output::{Bounds, Drawable, Hit, KernelTime, Statistics, Strain, VertexBuffers, VertexLayout, Workload},
    settings::{Integrator, Preconditioner, Quality, Solver, StoppingTest},
    world::World,
};

#[cfg(all(doctest, feature = "any-wgpu"))]
#[doc = include_str!("../README.md")]
struct ReadmeSnippet;
