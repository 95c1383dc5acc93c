//! The tube mesh that draws a rope.

use std::f64::consts::TAU;

use glam::DVec3;

use super::embedding::Embedding;
use super::precision::to_f64;
use super::triangle_mesh::Mesh;
use crate::error::Result;
use crate::tuning::mesh::TUBE_SIDES;

/// A ring of vertices around each rope vertex and a tip at each end, with their embeddings in the rope.
pub(super) fn tube(centreline: &[[f32; 3]], radius: f64) -> Result<(Mesh, Vec<Embedding>)> {
    let (centreline, last) = (to_f64(centreline), centreline.len() as u32 - 1);
    let embedding = |vertex: u32, normal: DVec3| Embedding {
        corners: [vertex; 3],
        barycentric: DVec3::X,
        offset: radius * normal,
        normal,
        tangent: DVec3::X.extend(1.0),
    };
    let around = |side: u32| DVec3::Y.rotate_x(TAU * f64::from(side) / f64::from(TUBE_SIDES));
    let rings = (0..=last).flat_map(|vertex| (0..TUBE_SIDES).map(move |side| embedding(vertex, around(side))));
    let embeddings: Vec<_> = rings.chain([embedding(0, DVec3::NEG_X), embedding(last, DVec3::X)]).collect();

    let mut triangles = Vec::new();
    for (side, next) in (0..TUBE_SIDES).map(|side| (side, (side + 1) % TUBE_SIDES)) {
        for ring in (0..last).map(|vertex| TUBE_SIDES * vertex) {
            let [a, b] = [ring + side, ring + next];
            triangles.extend([[a, b, b + TUBE_SIDES], [a, b + TUBE_SIDES, a + TUBE_SIDES]]);
        }
        let (ring, tip) = (TUBE_SIDES * last, TUBE_SIDES * (last + 1));
        triangles.extend([[tip, next, side], [tip + 1, ring + side, ring + next]]);
    }
    let at_rest = |embedding: &Embedding| {
        let vertex = embedding.corners[0];
        let along = centreline[(vertex + 1).min(last) as usize] - centreline[vertex.saturating_sub(1) as usize];
        let rotation = glam::DQuat::from_rotation_arc(DVec3::X, along.normalize_or(DVec3::X));
        (centreline[vertex as usize] + rotation * embedding.offset).as_vec3().into()
    };
    Ok((Mesh::new(embeddings.iter().map(at_rest).collect(), triangles)?, embeddings))
}
