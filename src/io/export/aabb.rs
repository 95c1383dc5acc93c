//! The axis-aligned bounding box that glTF and USD store beside an array of points.

use glam::Vec3;

/// The minimum and maximum of each coordinate. `points` must not be empty.
pub(super) fn aabb(points: &[[f32; 3]]) -> [[f32; 3]; 2] {
    // Adding zero turns a maximum of -0 into 0.
    let grow = |[min, max]: [Vec3; 2], &point: &[f32; 3]| [min.min(point.into()), max.max(Vec3::from(point) + 0.0)];
    points.iter().fold([Vec3::INFINITY, Vec3::NEG_INFINITY], grow).map(Vec3::into)
}
