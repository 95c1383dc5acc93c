//! A collider's triangle mesh and its shading normals.

use glam::Vec3;
use toile::{Mesh, Shape};

/// Faces whose normals have a smaller cosine than this meet in a hard edge.
const CREASE_COSINE: f32 = 0.8;

/// A shape's surface. A plane has none, and gets a square of half-width `plane_half_size`.
pub fn collider_mesh(shape: &Shape, plane_half_size: f32) -> Mesh {
    shape.surface().unwrap_or_else(|| {
        let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0]];
        let positions = corners.map(|[x, z]| [x, 0.0, z].map(|side| side * plane_half_size.min(1e7)));
        Mesh::new(positions.into(), vec![[0, 1, 2], [0, 2, 3]]).expect("the square is within the coordinate limit")
    })
}

/// Unindexed positions and normals, three for each triangle. Normals are smoothed except across hard edges.
pub(super) fn shaded_corners(vertices: &[[f32; 3]], triangles: &[[u32; 3]]) -> (Vec<[f32; 3]>, Vec<[f32; 3]>) {
    let corners = triangles.as_flattened();
    let positions: Vec<_> = corners.iter().map(|&vertex| vertices[vertex as usize]).collect();
    let area_normal = |&[a, b, c]: &[[f32; 3]; 3]| (Vec3::from(b) - Vec3::from(a)).cross(Vec3::from(c) - Vec3::from(a));
    let faces: Vec<_> = positions.as_chunks().0.iter().map(area_normal).collect();
    let mut incident = vec![Vec::new(); vertices.len()];
    for (corner, &vertex) in corners.iter().enumerate() {
        incident[vertex as usize].push(faces[corner / 3]);
    }
    let normals = corners.iter().enumerate().map(|(corner, &vertex)| {
        let face_normal = faces[corner / 3].normalize_or_zero();
        let smooth = incident[vertex as usize]
            .iter()
            .take(256)
            .filter(|other| other.dot(face_normal) > CREASE_COSINE * other.length());
        smooth.sum::<Vec3>().normalize_or(face_normal).into()
    });
    (positions, normals.collect())
}
