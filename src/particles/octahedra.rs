//! The mesh that free particles are drawn with: an octahedron for each.

use crate::error::Result;
use crate::mesh::Mesh;

pub(crate) const VERTICES_PER_PARTICLE: u32 = 6;

pub(crate) fn mesh(count: u32, radius: f32) -> Result<Mesh> {
    let corners = glam::Vec3::AXES.map(|axis| [radius * axis, -radius * axis].map(<[f32; 3]>::from));
    let faces = [[0, 2, 4], [2, 1, 4], [1, 3, 4], [3, 0, 4], [2, 0, 5], [1, 2, 5], [3, 1, 5], [0, 3, 5]];
    let triangles =
        (0..count).flat_map(|particle| faces.map(|face| face.map(|corner| VERTICES_PER_PARTICLE * particle + corner)));
    Mesh::new(corners.as_flattened().repeat(count as usize), triangles.collect())
}
