//! A measured, piecewise-linear response, as a Kawabata tester gives.

use crate::error::{Error, Result, check_range};

/// The limit on a curve's points, not counting the origin.
pub(crate) const CURVE_POINTS: usize = 8;

/// A piecewise-linear curve from the origin through up to eight points of `[deformation, load]`.
/// The last segment is extrapolated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Curve {
    points: [[f32; 2]; CURVE_POINTS],
    count: usize,
}

impl Curve {
    /// A curve through `points`, in which both numbers must increase. A first point at the origin may be left out.
    pub fn new(points: &[[f32; 2]]) -> Result<Self> {
        let given = points.strip_prefix(&[[0.0; 2]]).unwrap_or(points);
        check_range("curve", given.len(), 1, CURVE_POINTS, "points past the origin")?;
        let mut curve = Self { points: [[0.0; 2]; CURVE_POINTS], count: given.len() };
        curve.points[..given.len()].copy_from_slice(given);
        match curve.segments().position(|[run, rise]| !(run > 1e-9 && rise > 0.0 && rise / run <= 1e9)) {
            Some(point) => Err(Error::invalid(
                "curve",
                format!("has {:?}, but both numbers must rise from each point to the next", given[point]),
            )),
            None => Ok(curve),
        }
    }

    /// The points, without the origin.
    pub fn points(&self) -> &[[f32; 2]] {
        &self.points[..self.count]
    }

    /// Each segment's `[run, rise]`.
    fn segments(&self) -> impl Iterator<Item = [f32; 2]> {
        [[0.0; 2]]
            .iter()
            .chain(self.points())
            .zip(self.points())
            .map(|(start, end)| [end[0] - start[0], end[1] - start[1]])
    }

    pub(crate) fn max_slope(&self) -> f32 {
        self.segments().map(|[run, rise]| rise / run).fold(0.0, f32::max)
    }

    /// The points padded with zeros, with each load divided by the maximum slope.
    pub(crate) fn normalised_points(&self) -> [[f32; 2]; CURVE_POINTS] {
        self.points.map(|[deformation, load]| [deformation, load / self.max_slope()])
    }
}
