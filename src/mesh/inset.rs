//! Insets a collider: offsets its faces inwards along their vertex normals.

use glam::DVec3;

use super::bvh_leaves::{LEAF_CLOSED, LEAF_FACE};
use super::closest_point::TriangleBvh;
use super::collision_geometry::CollisionGeometry;
use super::open_shell::{facing_faces, with_walls};
use crate::tuning::mesh::{
    INSET_ATTEMPTS, INSET_BACKOFF, INSET_MIN_CLEARANCE, INSET_MIN_NORMAL_LENGTH_SQUARED, INSET_PROBES,
};

impl CollisionGeometry {
    /// A copy whose faces have moved inwards by `depth`, or by less where the solid is thin.
    /// An open component has no inside, so it counts as the top of a solid whose outside is towards `outside_points`. If they
    /// are on both its sides, it stays where it is. `None` if every component does.
    pub fn inset(&self, depth: f64, outside_points: impl Iterator<Item = DVec3>) -> Option<Self> {
        let faces = |kind: u32| -> Vec<_> {
            let leaves =
                self.bvh_leaves.iter().filter(|leaf| leaf.features & (LEAF_FACE | LEAF_CLOSED) == LEAF_FACE | kind);
            leaves.map(|leaf| leaf.corners).collect()
        };
        let open = facing_faces(&self.positions, faces(0), outside_points, depth);
        let (corners, mut triangles) = with_walls(&self.positions, open, 2.0 * depth);
        triangles.extend(faces(LEAF_CLOSED));
        if triangles.is_empty() {
            return None;
        }
        // The normals are weighted by angle, so that a box's corner moves along its diagonal.
        let mut normals = vec![DVec3::ZERO; corners.len()];
        let mut angles = vec![0.0; corners.len()];
        for (triangle, k) in triangles.iter().flat_map(|triangle| [0, 1, 2].map(|k| (triangle, k))) {
            let [a, b, c] = [0, 1, 2].map(|offset| corners[triangle[(k + offset) % 3] as usize]);
            let normal = (b - a).cross(c - a);
            let angle = normal.length().atan2((b - a).dot(c - a));
            normals[triangle[k] as usize] += angle * normal.normalize_or_zero();
            angles[triangle[k] as usize] += angle;
        }
        let bvh = TriangleBvh::new(&corners, &triangles);
        let positions = self.positions.iter().zip(normals).zip(angles).map(|((&position, normal), angle)| {
            let mean = normal / f64::max(angle, 1e-9);
            let inwards = -mean / mean.length_squared().max(INSET_MIN_NORMAL_LENGTH_SQUARED);
            let has_clearance = |depth: &f64| {
                INSET_PROBES.iter().all(|fraction| {
                    bvh.closest_point(position + fraction * depth * inwards).distance
                        > INSET_MIN_CLEARANCE * fraction * depth
                })
            };
            position
                + (0..INSET_ATTEMPTS)
                    .map(|attempt| depth * INSET_BACKOFF.powi(attempt))
                    .find(has_clearance)
                    .unwrap_or(0.0)
                    * inwards
        });
        Some(Self { positions: positions.collect(), ..self.clone() })
    }
}
