//! Meshes as they are given, and their preparation on the CPU as cloth, colliders and render meshes.

mod aabb;
mod adjacency;
mod boundary_direction;
mod bvh_leaves;
mod closed_pieces;
mod closest_point;
mod cloth_mesh;
mod collider_mesh;
mod collision_geometry;
mod embedding;
mod exterior_faces;
mod face;
mod garment;
mod hausdorff;
mod inset;
mod mass_properties;
mod mass_spring;
mod material_frame;
mod normals;
mod open_shell;
mod precision;
mod render_mesh;
mod repair;
mod repair_counts;
mod rest_shape;
mod simplify;
mod skin;
mod sliver;
mod spatial_order;
mod subdivide;
#[cfg(test)]
mod tests;
mod tether;
mod triangle_mesh;
mod tube;
#[cfg(all(feature = "scene", feature = "any-wgpu"))]
mod two_sided;
mod union_find;
mod weld;
mod winding;

pub(crate) use aabb::aabb;
pub(crate) use adjacency::{next_edge, previous_edge};
pub(crate) use bvh_leaves::{BvhLeaf, LEAF_CLOSED};
#[cfg(test)]
pub(crate) use bvh_leaves::{LEAF_FACE, LEAF_HIDDEN};
pub(crate) use closed_pieces::{ClosedFace, holes};
#[cfg(feature = "scene")]
pub(crate) use closest_point::{TriangleBvh, barycentric_point};
pub use cloth_mesh::ClothMesh;
pub use collider_mesh::ColliderMesh;
pub(crate) use collision_geometry::{CollisionGeometry, Interior};
pub use garment::MeshPanel;
pub(crate) use garment::SewingPlan;
#[cfg(feature = "scene")]
pub(crate) use garment::{Garment, HalfSpace, Stitch};
pub(crate) use mass_properties::MassProperties;
pub(crate) use mass_spring::MassSpring;
pub(crate) use material_frame::MaterialTriangle;
pub(crate) use normals::vertex_normals;
pub(crate) use precision::to_f64;
pub use render_mesh::RenderMesh;
pub use repair_counts::Repairs;
pub(crate) use rest_shape::RestShape;
pub(crate) use simplify::{Simplified, SimplifyLimits};
pub use skin::Skin;
pub(crate) use skin::{MorphDelta, check_entries};
pub(crate) use tether::{Tether, tethers};
pub use triangle_mesh::Mesh;
#[cfg(feature = "scene")]
pub(crate) use triangle_mesh::{MAX_VERTICES, check_vertex_count};
#[cfg(all(feature = "scene", feature = "any-wgpu"))]
pub(crate) use two_sided::two_sided_gap;
pub(crate) use union_find::UnionFind;
