//! How a mesh looks and what it is called: materials, textures, normals, vertex colours, polygons and names.
//!
//! The readers fill an [`Appearance`], and the cache writers and renderers take it. The simulation never sees one.

// Each of the `scene` and `export` features uses only a part of this module.
#![cfg_attr(not(all(feature = "scene", feature = "export")), allow(dead_code, unused_imports))]

mod faces;
mod image;
mod material;
mod normals;
mod objects;
mod transfer;

pub(crate) use faces::Labels;
pub use faces::{Appearance, Corner, Face};
pub use image::{Image, Pixels};
pub use material::{AlphaMode, Material, Texture, TextureSlot, Wrap};
pub(crate) use material::{GltfExtensions, UvTransform};
pub(crate) use material::{MTL_MAX_EXPONENT, linear_to_srgb, srgb_to_linear};
pub(crate) use normals::NormalField;
