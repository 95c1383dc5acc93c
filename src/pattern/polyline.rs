//! A line in the plane of a panel, straight or curved, as short segments.

use glam::DVec2;

const CURVE_SEGMENTS: u32 = 32;

/// It has at least two points.
#[derive(Clone, Debug)]
pub(crate) struct Line(pub Vec<DVec2>);

impl Line {
    /// The Bézier curve of these control points, which is straight if there are two.
    pub fn through(controls: &[DVec2]) -> Self {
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

    pub fn segments(&self) -> impl Iterator<Item = [DVec2; 2]> + Clone {
        self.0.windows(2).map(|pair| [pair[0], pair[1]])
    }

    pub fn length(&self) -> f64 {
        self.segments().map(|[a, b]| a.distance(b)).sum()
    }

    pub fn point_at(&self, mut distance: f64) -> DVec2 {
        for [a, b] in self.segments() {
            if distance < a.distance(b) {
                return a.lerp(b, distance / a.distance(b));
            }
            distance -= a.distance(b);
        }
        self.0[self.0.len() - 1]
    }

    pub fn between(&self, start: f64, end: f64) -> Self {
        let mut reached = 0.0;
        let inner = self.segments().filter_map(|[a, b]| {
            reached += a.distance(b);
            (start + 1e-6 < reached && reached < end - 1e-6).then_some(b)
        });
        Self([self.point_at(start)].into_iter().chain(inner).chain([self.point_at(end)]).collect())
    }

    /// How far a point is from it, and its direction there.
    pub fn nearest(&self, point: DVec2) -> (f64, DVec2) {
        let feet = self.segments().map(|[a, b]| {
            let direction = (b - a).normalize_or_zero();
            (point.distance(a + direction * direction.dot(point - a).clamp(0.0, a.distance(b))), direction)
        });
        feet.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    }

    pub fn bounds(&self) -> [DVec2; 2] {
        self.0.iter().fold([self.0[0]; 2], |[low, high], &point| [low.min(point), high.max(point)])
    }
}

/// The x of each place where closed lines pass this height, in order. The inside is between pairs of them.
pub(super) fn passes(segments: impl Iterator<Item = [DVec2; 2]>, y: f64) -> Vec<f64> {
    let passing = segments.filter(|[a, b]| (a.y > y) != (b.y > y));
    let mut places: Vec<_> = passing.map(|[a, b]| a.lerp(b, (y - a.y) / (b.y - a.y)).x).collect();
    places.sort_by(f64::total_cmp);
    places
}
