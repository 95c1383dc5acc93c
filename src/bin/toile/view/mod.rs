//! Draws cloths and colliders.

mod bounds;
mod camera;
mod drawn;
mod models;
mod pipelines;
mod renderer;
mod solid;

pub use bounds::Bounds;
pub use camera::Camera;
pub use drawn::{Posed, drawables, drawn_meshes, posed_colliders};
pub use models::Models;
pub use renderer::{ClothVertices, Colouring, Look, Renderer};
pub use solid::solid;
