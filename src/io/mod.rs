//! Readers of mesh, character, pattern and measured fabric files, and the source of every file that the library reads.

mod character;
#[cfg(all(feature = "fbx", not(target_family = "wasm")))]
mod fbx;
mod format;
mod garment_code;
mod gltf;
mod json;
mod mesh_file;
mod mtl;
mod node_mesh;
mod numbers;
mod obj;
mod paint;
mod ply;
mod polygons;
mod scene_graph;
mod source;
mod statements;
mod stl;
mod submesh;
mod text;
mod textures;
mod triangulate;
mod u3m;

pub use character::{Character, SkinnedMesh};
pub(crate) use garment_code::{Specification, is_specification};
pub(crate) use mesh_file::MeshFile;
pub(crate) use scene_graph::SceneGraph;
pub use source::FileSource;
pub(crate) use source::has_extension;
pub(crate) use submesh::Submesh;
pub(crate) use text::read_toml_text;
pub(crate) use textures::LookLoader;
pub(crate) use u3m::MeasuredFabric;
