//! The renderer that `bake` and the window share. It draws cloths and colliders.

mod aabb;
mod camera;
mod collider_mesh;
mod corner_mesh;
mod draw_list;
mod labels;
mod materials;
mod mesh_cache;
mod pipelines;
mod renderer;

pub use aabb::Aabb;
pub use camera::{Camera, FOLLOW_RATIO};
pub use collider_mesh::collider_mesh;
pub use draw_list::{PosedCollider, drawable_meshes, drawable_panels, drawables, posed_colliders};
pub use labels::Labels;
pub use mesh_cache::MeshCache;
pub use renderer::{COLLIDER_COLOUR, ClothVertices, Colouring, RenderOptions, Renderer};
