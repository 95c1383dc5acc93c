//! Writes animated meshes as binary glTF, USD, OBJ, PC2, MDD and vertex animation textures. Needs the `export` feature, and no GPU.
//!
//! Describe the meshes in a [`CacheDef`], then add one frame at a time to a [`CacheFile`], or to a
//! [`CacheWriter`] over any [`std::io::Write`].
//!
//! ```
//! use toile::Mesh;
//! use toile::export::{CacheDef, CacheFile, Object};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("sheet.glb");
//! let mesh = Mesh::grid([8, 8], [1.0, 1.0])?;
//! let mut positions = mesh.positions().to_vec();
//! let mut cache = CacheFile::create(path, CacheDef::new([Object::new("sheet", mesh)], 1.0 / 60.0))?;
//! for _ in 0..30 {
//!     cache.write_frame([&positions])?;
//!     positions.iter_mut().for_each(|position| position[1] -= 0.01);
//! }
//! cache.finish()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod aabb;
#[cfg(feature = "scene")]
mod armature;
mod cache_def;
mod cache_file;
mod cache_writer;
mod encoder;
mod error;
mod exr;
mod format;
mod gltf;
mod mtl;
mod names;
mod obj;
mod point_cache;
mod point_cache_reader;
mod pose_track;
mod sample;
mod spool;
mod surface;
mod texture_files;
mod usd;
mod usd_material;

#[cfg(feature = "scene")]
pub use armature::Armature;
pub use cache_def::{CacheDef, FaceGroup, Object};
pub use cache_file::CacheFile;
pub use cache_writer::CacheWriter;
pub use error::ExportError;
pub use format::Format;
pub use point_cache_reader::PointCacheReader;
pub use sample::Sample;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/export.md")]
struct ManualSnippets;
