//! The surface that a rope is drawn with.

use std::f64::consts::TAU;

use glam::DVec3;

use super::render_mesh::Embedding;
use super::{Mesh, to_f64};
use crate::error::Result;

const SIDES: u32 = 8;

/// A ring round each vertex, and a rounded tip at each end.
pub(super) fn tube(line: &[[f32; 3]], radius: f64) -> Result<(Mesh, Vec<Embedding>)> {
    let (line, last) = (to_f64(line), line.len() as u32 - 1);
    let seat = |vertex: u32, normal: DVec3| Embedding {
        corners: [vertex; 3],
        barycentric: DVec3::X,
        offset: radius * normal,
        normal,
        tangent: DVec3::X.extend(1.0),
    };
    let around = |side: u32| DVec3::Y.rotate_x(TAU * f64::from(side) / f64::from(SIDES));
    let rings = (0..=last).flat_map(|vertex| (0..SIDES).map(move |side| seat(vertex, around(side))));
    let embeddings: Vec<_> = rings.chain([seat(0, DVec3::NEG_X), seat(last, DVec3::X)]).collect();

    let mut triangles = Vec::new();
    for (side, next) in (0..SIDES).map(|side| (side, (side + 1) % SIDES)) {
        for ring in (0..last).map(|vertex| SIDES * vertex) {
            let [a, b] = [ring + side, ring + next];
            triangles.extend([[a, b, b + SIDES], [a, b + SIDES, a + SIDES]]);
        }
        let (ring, tip) = (SIDES * last, SIDES * (last + 1));
        triangles.extend([[tip, next, side], [tip + 1, ring + side, ring + next]]);
    }
    let at_rest = |seat: &Embedding| {
        let vertex = seat.corners[0];
        let along = line[(vertex + 1).min(last) as usize] - line[vertex.saturating_sub(1) as usize];
        let turn = glam::DQuat::from_rotation_arc(DVec3::X, along.normalize_or(DVec3::X));
        (line[vertex as usize] + turn * seat.offset).as_vec3().into()
    };
    Ok((Mesh::new(embeddings.iter().map(at_rest).collect(), triangles)?, embeddings))
}
