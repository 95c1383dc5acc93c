//! The attachment of a render vertex to the simulated surface.

use glam::{DVec3, DVec4};

/// A barycentric embedding. The vectors are in the local frame that the GPU's embedding kernel rebuilds each frame:
/// two triangle edges projected on the tangent plane, and the interpolated normal. On a rope, x runs along the rope.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Embedding {
    /// The triangle's corners, as indices of the cloth's input vertices.
    pub corners: [u32; 3],
    pub barycentric: DVec3,
    /// From the point on the triangle to the render vertex.
    pub offset: DVec3,
    pub normal: DVec3,
    /// With the handedness in w.
    pub tangent: DVec4,
}
