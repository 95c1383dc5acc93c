//! Mesh simplification by half-edge collapses, shortest edge first, with a bound on the one-sided Hausdorff distance: every
//! point of the original surface stays within a tolerance of the simplified one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;

use super::bvh_leaves::{BvhLeaf, LEAF_CLOSED, LEAF_FACE, LEAF_HIDDEN, bvh_leaves};
use super::collision_geometry::CollisionGeometry;
use super::hausdorff::Cover;
use crate::tuning::mesh::MIN_COLLAPSE_COSINE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SimplifyLimits {
    /// The most that the original may be from the result, in metres.
    pub tolerance: f64,
    /// No collapse makes a longer edge.
    pub max_edge: f64,
}

/// A coarser surface on some of the original's vertices.
pub(crate) struct Simplified {
    pub bvh_leaves: Vec<BvhLeaf>,
    /// No point of the original is further from it, in metres.
    pub error: f64,
}

struct Face {
    corners: [u32; 3],
    flags: u32,
    /// The original faces that are within the tolerance with this face's help.
    covers: Vec<u32>,
    is_removed: bool,
}

struct Simplifier<'a> {
    positions: &'a [DVec3],
    originals: &'a [BvhLeaf],
    limits: SimplifyLimits,
    faces: Vec<Face>,
    /// By vertex.
    fans: Vec<Vec<u32>>,
    /// By original face: the faces that it is near, and how near.
    covered_by: Vec<(Vec<u32>, f64)>,
}

/// None if fewer than half of the faces would go.
pub(super) fn simplify(geometry: &CollisionGeometry, limits: SimplifyLimits) -> Option<Simplified> {
    let mut mesh = Simplifier::new(geometry, limits);
    // A length's bits sort as the length does.
    let entry = |mesh: &Simplifier<'_>, vertex| Some(Reverse((mesh.targets(vertex).first()?.0.to_bits(), vertex)));
    let mut queue: BinaryHeap<_> = (0..mesh.fans.len() as u32).filter_map(|vertex| entry(&mesh, vertex)).collect();
    let mut is_queued = vec![true; mesh.fans.len()];
    while let Some(Reverse((length, vertex))) = queue.pop() {
        let targets = mesh.targets(vertex);
        if let Some(&(shortest, _)) = targets.first().filter(|target| target.0.to_bits() > length) {
            queue.push(Reverse((shortest.to_bits(), vertex)));
            continue;
        }
        is_queued[vertex as usize] = false;
        if targets.iter().any(|&(_, target)| mesh.try_collapse(vertex, target)) {
            for (_, neighbour) in targets {
                if !std::mem::replace(&mut is_queued[neighbour as usize], true) {
                    queue.extend(entry(&mesh, neighbour));
                }
            }
        }
    }
    let kept: Vec<_> = mesh.faces.iter().filter(|face| !face.is_removed).collect();
    let triangles: Vec<_> = kept.iter().map(|face| face.corners).collect();
    (2 * kept.len() <= mesh.faces.len()).then(|| Simplified {
        bvh_leaves: bvh_leaves(mesh.positions, &triangles, |face| kept[face].flags & !LEAF_FACE),
        error: mesh.covered_by.iter().map(|cover| cover.1).fold(0.0, f64::max),
    })
}

impl<'a> Simplifier<'a> {
    fn new(geometry: &'a CollisionGeometry, limits: SimplifyLimits) -> Self {
        let (positions, originals) = (&geometry.positions[..], &geometry.bvh_leaves[..]);
        let mut fans = vec![Vec::new(); positions.len()];
        let faces = (0..).zip(originals).map(|(index, leaf)| {
            leaf.corners.iter().for_each(|&corner| fans[corner as usize].push(index));
            let flags = leaf.features & (LEAF_FACE | LEAF_CLOSED | LEAF_HIDDEN);
            Face { corners: leaf.corners, flags, covers: vec![index], is_removed: false }
        });
        let faces = faces.collect();
        let covered_by = (0..originals.len() as u32).map(|index| (vec![index], 0.0)).collect();
        Self { positions, originals, limits, faces, fans, covered_by }
    }

    fn points(&self, corners: [u32; 3]) -> [DVec3; 3] {
        corners.map(|corner| self.positions[corner as usize])
    }

    /// The far end of each edge of each face at a vertex, sorted.
    fn edge_ends(&self, vertex: u32) -> Vec<u32> {
        let corners = self.fans[vertex as usize].iter().flat_map(|&face| self.faces[face as usize].corners);
        let mut ends: Vec<_> = corners.filter(|&corner| corner != vertex).collect();
        ends.sort_unstable();
        ends
    }

    /// The neighbours that a vertex may collapse onto, with their distances, the nearest first. There are none unless its
    /// faces are of one kind, and close round it.
    fn targets(&self, vertex: u32) -> Vec<(f64, u32)> {
        let mut flags = self.fans[vertex as usize].iter().map(|&face| self.faces[face as usize].flags);
        let is_uniform = flags.next().is_some_and(|first| first & LEAF_FACE != 0 && flags.all(|own| own == first));
        let ends = self.edge_ends(vertex);
        if !is_uniform || ends.chunk_by(|a, b| a == b).any(|same| same.len() != 2) {
            return Vec::new();
        }
        let distance = |end: u32| self.positions[end as usize].distance(self.positions[vertex as usize]);
        let mut targets: Vec<_> = ends.iter().step_by(2).map(|&end| (distance(end), end)).collect();
        targets.sort_by(|a, b| a.0.total_cmp(&b.0));
        targets
    }

    /// The faces that a collapse keeps, with their new corners. None if it would change the topology, turn a face over or make
    /// too long an edge.
    fn moved_faces(&self, vertex: u32, target: u32) -> Option<Vec<(u32, [u32; 3])>> {
        let (ring, around_target) = (self.edge_ends(vertex), self.edge_ends(target));
        let common = ring.iter().step_by(2).filter(|end| around_target.binary_search(end).is_ok()).count();
        let is_short = |&end: &u32| {
            self.positions[end as usize].distance(self.positions[target as usize]) <= self.limits.max_edge
                || around_target.binary_search(&end).is_ok()
        };
        // The link condition. A tetrahedron passes it, but has no edge to spare.
        if common != 2 || ring.len().max(around_target.len()) <= 6 || !ring.iter().all(is_short) {
            return None;
        }
        let normal = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).normalize_or_zero();
        let fan = self.fans[vertex as usize].iter().map(|&face| (face, self.faces[face as usize].corners));
        let moved = fan.filter(|(_, corners)| !corners.contains(&target)).map(|(face, before)| {
            let after = before.map(|corner| if corner == vertex { target } else { corner });
            (normal(self.points(before)).dot(normal(self.points(after))) >= MIN_COLLAPSE_COSINE)
                .then_some((face, after))
        });
        moved.collect()
    }

    fn try_collapse(&mut self, vertex: u32, target: u32) -> bool {
        let Some(moved) = self.moved_faces(vertex, target) else { return false };
        let mut cover = Cover::new(self.limits.tolerance);
        moved.iter().for_each(|&(face, corners)| cover.push(face, self.points(corners)));
        // The vertex itself is the likeliest to be too far.
        if cover.bound([self.positions[vertex as usize]; 3]).is_none() {
            return false;
        }
        let fan = &self.fans[vertex as usize];
        let mut affected: Vec<_> = fan.iter().flat_map(|&face| &self.faces[face as usize].covers).copied().collect();
        affected.sort_unstable();
        affected.dedup();
        let bounds = affected.iter().map(|&original| {
            cover.truncate(moved.len());
            for &face in self.covered_by[original as usize].0.iter().filter(|face| !fan.contains(face)) {
                cover.push(face, self.points(self.faces[face as usize].corners));
            }
            cover.bound(self.points(self.originals[original as usize].corners))
        });
        let Some(bounds) = bounds.collect::<Option<Vec<_>>>() else { return false };

        for face in std::mem::take(&mut self.fans[vertex as usize]) {
            let own = &mut self.faces[face as usize];
            own.covers.clear();
            if let Some(&(_, corners)) = moved.iter().find(|moved| moved.0 == face) {
                own.corners = corners;
                self.fans[target as usize].push(face);
            } else {
                own.is_removed = true;
                own.corners.iter().for_each(|&corner| self.fans[corner as usize].retain(|&other| other != face));
            }
        }
        for (original, bound) in affected.into_iter().zip(bounds) {
            // A face outside the fan lists the original already.
            for &face in bound.0.iter().filter(|&&face| moved.iter().any(|moved| moved.0 == face)) {
                self.faces[face as usize].covers.push(original);
            }
            self.covered_by[original as usize] = bound;
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::super::closest_point::{TriangleBvh, barycentric_point};
    use super::super::collision_geometry::Interior;
    use super::*;
    use crate::mesh::Mesh;

    #[test]
    fn every_point_of_a_rough_surface_is_within_the_stated_error() {
        let mut random = fastrand::Rng::with_seed(5);
        let grid = Mesh::grid([50, 40], [0.3, 0.2]).unwrap();
        // Waves, a step and noise.
        let height = |x: f32, z: f32| 0.01 * (20.0 * x).sin() * (15.0 * z).cos() + 0.004 * f32::from(x > z);
        let positions: Vec<_> =
            grid.positions().iter().map(|&[x, _, z]| [x, height(x, z) + 2e-4 * random.f32(), z]).collect();
        let geometry = CollisionGeometry::new(&positions, grid.triangles(), Interior::None);
        let copy = simplify(&geometry, SimplifyLimits { tolerance: 5e-4, max_edge: 0.06 }).unwrap();
        assert!(
            copy.error <= 5e-4 && 4 * copy.bvh_leaves.len() < geometry.bvh_leaves.len(),
            "{}",
            copy.bvh_leaves.len()
        );

        let triangles: Vec<_> = copy.bvh_leaves.iter().map(|leaf| leaf.corners).collect();
        let bvh = TriangleBvh::new(&geometry.positions, &triangles);
        let mut farthest = 0.0_f64;
        for leaf in geometry.bvh_leaves.iter().cycle().take(60_000) {
            let weights = DVec3::from([(); 3].map(|()| random.f64().powi(3)));
            let corners = leaf.corners.map(|corner| geometry.positions[corner as usize]);
            farthest =
                farthest.max(bvh.closest_point(barycentric_point(corners, weights / weights.element_sum())).distance);
        }
        assert!(farthest <= copy.error && farthest > 0.8 * copy.error, "{farthest}, {}", copy.error);
    }
}
