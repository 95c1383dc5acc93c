//! A collider's triangle mesh.

use toile::{Mesh, Shape};

/// A shape's surface. A plane has none, and gets a square of half-width `plane_half_size`.
pub fn collider_mesh(shape: &Shape, plane_half_size: f32) -> Mesh {
    shape.surface().unwrap_or_else(|| {
        let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0]];
        let positions = corners.map(|[x, z]| [x, 0.0, z].map(|side| side * plane_half_size.min(1e7)));
        Mesh::new(positions.into(), vec![[0, 1, 2], [0, 2, 3]]).expect("the square is within the coordinate limit")
    })
}
