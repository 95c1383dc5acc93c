//! Removes faces so thin that their stiffness would swamp f32, without opening a crack.

use std::collections::HashMap;

use glam::DVec3;

use super::repair::{Face, Repairs};
use super::weld::UnionFind;

/// No face is kept whose altitude is under this many metres, or this share of its length.
const LEAST_ALTITUDE: f64 = 1e-7;
const LEAST_ASPECT: f64 = 1e-5;

struct Shape {
    /// Edge k runs from corner k to the next.
    lengths: [f64; 3],
    longest: usize,
    shortest: usize,
    altitude: f64,
}

impl Shape {
    fn of(face: &Face, positions: &[DVec3]) -> Self {
        let [a, b, c] = face.map(|corner| positions[corner.vertex as usize]);
        let lengths = [a.distance(b), b.distance(c), c.distance(a)];
        let mut edges = [0, 1, 2];
        edges.sort_by(|&i, &j| lengths[i].total_cmp(&lengths[j]));
        let altitude = (b - a).cross(c - a).length() / lengths[edges[2]].max(f64::MIN_POSITIVE);
        Self { lengths, longest: edges[2], shortest: edges[0], altitude }
    }

    fn has_no_area(&self) -> bool {
        self.altitude <= LEAST_ALTITUDE.max(LEAST_ASPECT * self.lengths[self.longest])
    }
}

/// What counts as thin in one mesh. A mesh whose faces are all long and narrow is meant to be so.
pub(super) struct Slivers {
    median_altitude: f64,
}

impl Slivers {
    pub fn of(faces: &[Face], positions: &[DVec3]) -> Self {
        let shapes = faces.iter().map(|face| Shape::of(face, positions));
        let mut altitudes: Vec<f64> = shapes.filter(|shape| !shape.has_no_area()).map(|shape| shape.altitude).collect();
        altitudes.sort_unstable_by(f64::total_cmp);
        Self { median_altitude: altitudes.get(altitudes.len() / 2).copied().unwrap_or(0.0) }
    }

    /// Wide enough for the rounding of exported coordinates, and far below any real edge.
    pub fn weld_tolerance(&self) -> f64 {
        1e-3 * self.median_altitude
    }

    fn includes(&self, shape: &Shape) -> bool {
        let thin = shape.altitude < 0.02 * shape.lengths[shape.longest] && shape.altitude < 0.05 * self.median_altitude;
        thin || shape.has_no_area()
    }
}

/// A needle's short edge is welded shut. A cap, whose middle vertex lies on its long edge, is
/// replaced by splitting the face across that edge. Returns whether there was any sliver.
pub(super) fn mend_slivers(
    faces: &mut Vec<Face>,
    positions: &[DVec3],
    slivers: &Slivers,
    may_merge: bool,
    welds: &mut UnionFind,
    repairs: &mut Repairs,
) -> bool {
    let shapes = faces.iter().map(|face| Shape::of(face, positions)).enumerate();
    let thin: Vec<_> = shapes.filter(|(_, shape)| slivers.includes(shape)).collect();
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
        let is_needle = shape.lengths[shape.shortest] < 0.1 * slivers.median_altitude.min(shape.lengths[shape.longest]);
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
        if shape.has_no_area() {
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
