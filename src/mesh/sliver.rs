//! Removes slivers, faces so thin that their stiffness would exhaust `f32` precision, by edge collapses and flips.

use std::collections::HashMap;

use glam::DVec3;

use super::face::Face;
use super::repair_counts::Repairs;
use super::union_find::UnionFind;
use crate::tuning::mesh::{
    CLOTH_WELD_TOLERANCE, DEGENERATE_ALTITUDE, DEGENERATE_ASPECT_RATIO, NEEDLE_EDGE_RATIO, SLIVER_ALTITUDE,
    SLIVER_ASPECT_RATIO,
};

struct FaceShape {
    /// Edge k runs from corner k to the next.
    lengths: [f64; 3],
    longest: usize,
    shortest: usize,
    /// The height over the longest edge.
    altitude: f64,
}

impl FaceShape {
    fn of(face: &Face, positions: &[DVec3]) -> Self {
        let [a, b, c] = face.map(|corner| positions[corner.vertex as usize]);
        let lengths = [a.distance(b), b.distance(c), c.distance(a)];
        let mut edges = [0, 1, 2];
        edges.sort_by(|&i, &j| lengths[i].total_cmp(&lengths[j]));
        let altitude = (b - a).cross(c - a).length() / lengths[edges[2]].max(f64::MIN_POSITIVE);
        Self { lengths, longest: edges[2], shortest: edges[0], altitude }
    }

    fn is_degenerate(&self) -> bool {
        self.altitude <= DEGENERATE_ALTITUDE.max(DEGENERATE_ASPECT_RATIO * self.lengths[self.longest])
    }
}

/// Thresholds relative to one mesh's median face, so that a mesh that is narrow throughout is left alone.
pub(super) struct SliverThresholds {
    median_altitude: f64,
}

impl SliverThresholds {
    pub fn of(faces: &[Face], positions: &[DVec3]) -> Self {
        let shapes = faces.iter().map(|face| FaceShape::of(face, positions));
        let mut altitudes: Vec<f64> =
            shapes.filter(|shape| !shape.is_degenerate()).map(|shape| shape.altitude).collect();
        altitudes.sort_unstable_by(f64::total_cmp);
        Self { median_altitude: altitudes.get(altitudes.len() / 2).copied().unwrap_or(0.0) }
    }

    /// The distance in metres within which vertices are welded.
    pub fn weld_tolerance(&self) -> f64 {
        CLOTH_WELD_TOLERANCE * self.median_altitude
    }

    fn is_sliver(&self, shape: &FaceShape) -> bool {
        let thin = shape.altitude < SLIVER_ASPECT_RATIO * shape.lengths[shape.longest]
            && shape.altitude < SLIVER_ALTITUDE * self.median_altitude;
        thin || shape.is_degenerate()
    }
}

/// One pass of sliver removal. A needle's short edge is collapsed. A cap, whose middle vertex lies on its long edge,
/// has that edge flipped. Any other sliver is dropped, as all are without `may_merge`. Returns whether there were any.
pub(super) fn remove_slivers(
    faces: &mut Vec<Face>,
    positions: &[DVec3],
    thresholds: &SliverThresholds,
    may_merge: bool,
    welds: &mut UnionFind,
    repairs: &mut Repairs,
) -> bool {
    let shapes = faces.iter().map(|face| FaceShape::of(face, positions)).enumerate();
    let thin: Vec<_> = shapes.filter(|(_, shape)| thresholds.is_sliver(shape)).collect();
    if thin.is_empty() {
        return false;
    }
    let mut faces_on_edge: HashMap<_, Vec<_>> = HashMap::new();
    for (index, face) in faces.iter().enumerate() {
        for edge in 0..3 {
            faces_on_edge.entry(edge_key(face, edge)).or_default().push((index, edge));
        }
    }

    let mut changed = vec![false; faces.len()];
    let mut dropped = vec![false; faces.len()];
    for (index, shape) in thin {
        if changed[index] {
            continue;
        }
        let face = faces[index];
        let across = faces_on_edge[&edge_key(&face, shape.longest)].iter().filter(|other| other.0 != index);
        let across: Vec<_> = across.copied().collect();
        let is_needle = shape.lengths[shape.shortest]
            < NEEDLE_EDGE_RATIO * thresholds.median_altitude.min(shape.lengths[shape.longest]);
        match across[..] {
            _ if may_merge && is_needle => {
                let [a, b] = edge_key(&face, shape.shortest);
                welds.union(a, b);
                dropped[index] = true;
            }
            [(other, _)] if may_merge && changed[other] => continue,
            [(other, edge)] if may_merge => {
                let middle = face[(shape.longest + 2) % 3];
                faces[index] = faces[other];
                faces[index][edge] = middle;
                faces[other][(edge + 1) % 3] = middle;
                changed[other] = true;
            }
            _ => dropped[index] = true,
        }
        changed[index] = true;
        if shape.is_degenerate() {
            repairs.degenerate_faces += 1;
        } else {
            repairs.sliver_faces += 1;
        }
    }
    let mut dropped = dropped.into_iter();
    faces.retain(|_| dropped.next() == Some(false));
    true
}

fn edge_key(face: &Face, edge: usize) -> [u32; 2] {
    let (a, b) = (face[edge].vertex, face[(edge + 1) % 3].vertex);
    [a.min(b), a.max(b)]
}
