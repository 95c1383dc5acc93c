//! Vertex normals on the CPU.

use glam::DVec3;

/// Area-weighted unit normals, the same as the GPU writes to the vertex buffers. Zero for a vertex with no face.
pub(crate) fn vertex_normals(positions: &[DVec3], triangles: impl IntoIterator<Item = [u32; 3]>) -> Vec<DVec3> {
    let mut normals = vec![DVec3::ZERO; positions.len()];
    for triangle in triangles {
        let [a, b, c] = triangle.map(|vertex| positions[vertex as usize]);
        triangle.iter().for_each(|&vertex| normals[vertex as usize] += (b - a).cross(c - a));
    }
    normals.into_iter().map(DVec3::normalize_or_zero).collect()
}
