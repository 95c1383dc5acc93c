//! The box round some points.

use glam::DVec3;

/// The least and the greatest of each coordinate; zero if there are no points.
pub(crate) fn aabb(points: impl IntoIterator<Item = DVec3>) -> [DVec3; 2] {
    let boxes = points.into_iter().map(|point| [point; 2]);
    boxes.reduce(|[low, high], [point, _]| [low.min(point), high.max(point)]).unwrap_or_default()
}
