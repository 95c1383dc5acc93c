//! A polyline in the plane of a panel: a straight edge, or a flattened curve.

use std::f64::consts::PI;

use glam::DVec2;

use crate::tuning::pattern::{ARC_SEGMENTS, CURVE_SEGMENTS, PARALLEL_TOLERANCE, SLICE_TOLERANCE};

/// At least two points, joined by straight segments.
#[derive(Clone, Debug)]
pub(crate) struct Polyline(pub Vec<DVec2>);

impl Polyline {
    /// Flattens a Bézier curve by de Casteljau's algorithm. Two control points give one segment.
    pub fn bezier(controls: &[DVec2]) -> Self {
        let segments = if controls.len() > 2 { CURVE_SEGMENTS } else { 1 };
        let point = |step: u32| {
            let mut points = controls.to_vec();
            while points.len() > 1 {
                points = points
                    .windows(2)
                    .map(|pair| pair[0].lerp(pair[1], f64::from(step) / f64::from(segments)))
                    .collect();
            }
            points[0]
        };
        Self((0..=segments).map(point).collect())
    }

    /// Flattens the circular arc from `start` to `end` that passes through `middle`. Three points in a line give one segment.
    pub fn arc(start: DVec2, middle: DVec2, end: DVec2) -> Self {
        // By the inscribed angle theorem, the arc turns twice as far as the two chords do.
        let half_turn = (middle - start).angle_to(end - middle);
        if !half_turn.is_finite() || half_turn.sin().abs() < PARALLEL_TOLERANCE {
            return Self(vec![start, end]);
        }
        let segments = (half_turn.abs() / PI * ARC_SEGMENTS).ceil().max(2.0);
        let point = |step: u32| {
            let turn = half_turn * f64::from(step) / segments;
            start + DVec2::from_angle(turn - half_turn).rotate(end - start) * (turn.sin() / half_turn.sin())
        };
        Self((0..segments as u32).map(point).chain([end]).collect())
    }

    pub fn segments(&self) -> impl Iterator<Item = [DVec2; 2]> + Clone {
        self.0.windows(2).map(|pair| [pair[0], pair[1]])
    }

    pub fn length(&self) -> f64 {
        self.segments().map(|[a, b]| a.distance(b)).sum()
    }

    /// The point at an arc length from the start.
    pub fn point_at(&self, mut distance: f64) -> DVec2 {
        for [a, b] in self.segments() {
            if distance < a.distance(b) {
                return a.lerp(b, distance / a.distance(b));
            }
            distance -= a.distance(b);
        }
        self.0[self.0.len() - 1]
    }

    /// The part between two arc lengths.
    pub fn slice(&self, start: f64, end: f64) -> Self {
        let mut travelled = 0.0;
        let inner = self.segments().filter_map(|[a, b]| {
            travelled += a.distance(b);
            (start + SLICE_TOLERANCE < travelled && travelled < end - SLICE_TOLERANCE).then_some(b)
        });
        Self([self.point_at(start)].into_iter().chain(inner).chain([self.point_at(end)]).collect())
    }

    /// The distance from a point to the polyline, and the polyline's tangent at the closest point.
    pub fn closest(&self, point: DVec2) -> (f64, DVec2) {
        let candidates = self.segments().map(|[a, b]| {
            let direction = (b - a).normalize_or_zero();
            (point.distance(a + direction * direction.dot(point - a).clamp(0.0, a.distance(b))), direction)
        });
        candidates.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    }

    pub fn bounds(&self) -> [DVec2; 2] {
        self.0.iter().fold([self.0[0]; 2], |[low, high], &point| [low.min(point), high.max(point)])
    }
}

/// The sorted x of each crossing of closed polylines with the horizontal line at `y`. By the even-odd rule, the
/// inside lies between the first and second crossings, the third and fourth, and so on.
pub(super) fn scanline_crossings(segments: impl Iterator<Item = [DVec2; 2]>, y: f64) -> Vec<f64> {
    let passing = segments.filter(|[a, b]| (a.y > y) != (b.y > y));
    let mut crossings: Vec<_> = passing.map(|[a, b]| a.lerp(b, (y - a.y) / (b.y - a.y)).x).collect();
    crossings.sort_by(f64::total_cmp);
    crossings
}
