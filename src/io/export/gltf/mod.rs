//! The glTF writers, in the binary container (GLB): one that animates its meshes, and one that leaves that to
//! vertex animation textures.

mod animated;
mod clip;
mod document;
mod materials;
#[cfg(feature = "scene")]
mod skin;
mod split_mesh;
mod vat;

pub(super) use animated::GlbEncoder;
pub(super) use vat::VatEncoder;
