//! Triangles for a collider.

use glam::Vec3;
use toile::{Mesh, Shape};

/// Faces that meet more sharply than this cosine are shaded apart.
const CREASE: f32 = 0.8;

/// A shape's own surface, or for a plane a square that reaches `plane_reach` each way.
pub fn solid(shape: &Shape, plane_reach: f32) -> Mesh {
    shape.surface().unwrap_or_else(|| {
        let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0]];
        let positions = corners.map(|[x, z]| [x, 0.0, z].map(|side| side * plane_reach.min(1e7)));
        Mesh::new(positions.into(), vec![[0, 1, 2], [0, 2, 3]]).expect("a square within reach is a mesh")
    })
}

/// The position and the normal of each triangle's corners in turn.
pub(super) fn shaded_corners(vertices: &[[f32; 3]], triangles: &[[u32; 3]]) -> (Vec<[f32; 3]>, Vec<[f32; 3]>) {
    let corners = triangles.as_flattened();
    let positions: Vec<_> = corners.iter().map(|&vertex| vertices[vertex as usize]).collect();
    let area_normal = |&[a, b, c]: &[[f32; 3]; 3]| (Vec3::from(b) - Vec3::from(a)).cross(Vec3::from(c) - Vec3::from(a));
    let faces: Vec<_> = positions.as_chunks().0.iter().map(area_normal).collect();
    let mut around = vec![Vec::new(); vertices.len()];
    for (corner, &vertex) in corners.iter().enumerate() {
        around[vertex as usize].push(faces[corner / 3]);
    }
    let normals = corners.iter().enumerate().map(|(corner, &vertex)| {
        let own = faces[corner / 3].normalize_or_zero();
        let smooth = around[vertex as usize].iter().take(256).filter(|other| other.dot(own) > CREASE * other.length());
        smooth.sum::<Vec3>().normalize_or(own).into()
    });
    (positions, normals.collect())
}
