//! An upper bound on the distance from every point of a triangle to a few other triangles.
//!
//! The distance to one triangle is convex, so over a convex polygon it is greatest at a corner. The triangle is cut into
//! polygons that each lie over one of the others.

use glam::DVec3;

use super::closest_point::{barycentric_point, closest_barycentric};

/// A triangle's corners, and one more for each cut.
const MAX_CORNERS: usize = 10;
/// A polygon that overhangs by less than this fraction of the tolerance is not cut.
const OVERHANG_FRACTION: f64 = 0.02;

struct Candidate {
    id: u32,
    corners: [DVec3; 3],
    normal: DVec3,
    /// Each edge's unit normal in the triangle's plane, outwards.
    sides: [DVec3; 3],
}

impl Candidate {
    fn overhang(&self, edge: usize, point: DVec3) -> f64 {
        self.sides[edge].dot(point - self.corners[edge])
    }

    fn most_overhang(&self, point: DVec3) -> f64 {
        self.overhang(0, point).max(self.overhang(1, point)).max(self.overhang(2, point))
    }

    fn distance(&self, point: DVec3) -> f64 {
        if self.most_overhang(point) < 0.0 {
            return self.normal.dot(point - self.corners[0]).abs();
        }
        barycentric_point(self.corners, closest_barycentric(self.corners, point)).distance(point)
    }

    /// Cheaper than the distance, and never more.
    fn least_distance(&self, point: DVec3) -> f64 {
        self.most_overhang(point).max(self.normal.dot(point - self.corners[0]).abs())
    }
}

pub(super) struct Cover {
    tolerance: f64,
    candidates: Vec<Candidate>,
}

impl Cover {
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, candidates: Vec::new() }
    }

    pub fn push(&mut self, id: u32, corners @ [a, b, c]: [DVec3; 3]) {
        let normal = (b - a).cross(c - a).normalize_or_zero();
        let sides = [b - a, c - b, a - c].map(|edge| edge.cross(normal).normalize_or_zero());
        self.candidates.push(Candidate { id, corners, normal, sides });
    }

    pub fn truncate(&mut self, count: usize) {
        self.candidates.truncate(count);
    }

    /// The ids of the triangles that `triangle` is near, and the bound. None if that is over the tolerance.
    pub fn bound(&self, triangle: [DVec3; 3]) -> Option<(Vec<u32>, f64)> {
        let mut used = Vec::new();
        self.bound_polygon(&triangle, MAX_CORNERS - 3, &mut used).map(|bound| (used, bound))
    }

    fn bound_polygon(&self, polygon: &[DVec3], cuts_left: usize, used: &mut Vec<u32>) -> Option<f64> {
        let centre = polygon.iter().sum::<DVec3>() / polygon.len() as f64;
        let distances = self.candidates.iter().map(|candidate| {
            let least = candidate.least_distance(centre);
            (if least > self.tolerance { least } else { candidate.distance(centre) }, candidate)
        });
        let (_, nearest) = distances.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|own| own.0 <= self.tolerance)?;
        let slack = OVERHANG_FRACTION * self.tolerance;
        let is_cut = |&edge: &usize| {
            let mut overhangs = polygon.iter().map(|&point| nearest.overhang(edge, point));
            overhangs.clone().any(|overhang| overhang > slack) && overhangs.any(|overhang| overhang < -slack)
        };
        if let Some(edge) = (0..3).find(is_cut).filter(|_| cuts_left > 0) {
            let mut bound = |sign: f64| {
                let half = clip(polygon, |point| sign * nearest.overhang(edge, point));
                self.bound_polygon(&half, cuts_left - 1, used)
            };
            return Some(bound(1.0)?.max(bound(-1.0)?));
        }
        if !used.contains(&nearest.id) {
            used.push(nearest.id);
        }
        let bound = polygon.iter().map(|&point| nearest.distance(point)).fold(0.0, f64::max);
        (bound <= self.tolerance).then_some(bound)
    }
}

/// The part of a convex polygon on which a linear function is not positive (Sutherland and Hodgman 1974).
fn clip(polygon: &[DVec3], height: impl Fn(DVec3) -> f64) -> Vec<DVec3> {
    let mut kept = Vec::with_capacity(MAX_CORNERS);
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (start, end) = (height(from), height(to));
        if start <= 0.0 {
            kept.push(from);
        }
        if start * end < 0.0 {
            kept.push(from.lerp(to, start / (start - end)));
        }
    }
    kept
}
