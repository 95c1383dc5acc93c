//! Draws a hull's closed pieces in.

use glam::DVec3;

use super::closest_point::TriangleBvh;
use super::{CollisionGeometry, LEAF_CLOSED};

impl CollisionGeometry {
    /// Each face moves in by `depth`, or by less where the solid is thin. None if nothing is closed.
    pub fn inset(&self, depth: f64) -> Option<Self> {
        let closed = self.bvh_leaves.iter().filter(|leaf| leaf.features & LEAF_CLOSED != 0);
        let triangles: Vec<_> = closed.map(|leaf| leaf.corners).collect();
        if triangles.is_empty() {
            return None;
        }
        // Weighted by angle, so that a box's corner moves along its diagonal.
        let mut normals = vec![DVec3::ZERO; self.positions.len()];
        let mut angles = vec![0.0; self.positions.len()];
        for (triangle, k) in triangles.iter().flat_map(|triangle| [0, 1, 2].map(|k| (triangle, k))) {
            let [a, b, c] = [0, 1, 2].map(|turn| self.positions[triangle[(k + turn) % 3] as usize]);
            let normal = (b - a).cross(c - a);
            let angle = normal.length().atan2((b - a).dot(c - a));
            normals[triangle[k] as usize] += angle * normal.normalize_or_zero();
            angles[triangle[k] as usize] += angle;
        }
        let search = TriangleBvh::new(&self.positions, &triangles);
        let positions = self.positions.iter().zip(normals).zip(angles).map(|((&position, normal), angle)| {
            let mean = normal / f64::max(angle, 1e-9);
            let inwards = -mean / mean.length_squared().max(0.25);
            let has_room = |depth: &f64| {
                [0.4, 0.8, 1.2].iter().all(|share| {
                    search.closest_point(position + share * depth * inwards).distance > 0.7 * share * depth
                })
            };
            position + (0..16).map(|tries| depth * 0.75_f64.powi(tries)).find(has_room).unwrap_or(0.0) * inwards
        });
        Some(Self { positions: positions.collect(), ..self.clone() })
    }
}
