//! Axis-aligned bounding boxes.

use glam::DVec3;

/// The minimum and the maximum corner of the points' bounding box; both are zero if there are no points.
pub(crate) fn aabb(points: impl IntoIterator<Item = DVec3>) -> [DVec3; 2] {
    let boxes = points.into_iter().map(|point| [point; 2]);
    boxes
        .reduce(|[min_corner, max_corner], [point, _]| [min_corner.min(point), max_corner.max(point)])
        .unwrap_or_default()
}
