//! Axis-aligned bounding boxes, which the camera frames.

use glam::{Quat, Vec3};
use toile::Pose;

/// A collider is framed only if the radius stays under this multiple of the cloth's, so that the cloth stays large.
const MAX_GROWTH: f32 = 3.0;

#[derive(Clone, Copy, Debug)]
pub struct Aabb {
    pub min: Vec3,
    pub max: Vec3,
}

impl Aabb {
    pub const EMPTY: Self = Self { min: Vec3::INFINITY, max: Vec3::NEG_INFINITY };

    pub fn around(centre: Vec3, half_size: f32) -> Self {
        Self { min: centre - half_size, max: centre + half_size }
    }

    pub fn of<'a>(points: impl IntoIterator<Item = &'a [f32; 3]>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, &point| bounds.union(Self::around(point.into(), 0.0)))
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// Grows the box to include the small, nearby colliders. Each is given as its local box, if any, and its pose.
    pub fn with_nearby_colliders(self, colliders: impl Iterator<Item = (Option<Self>, Pose)>) -> Self {
        let boxes = colliders.filter_map(|(local, pose)| {
            let to_world =
                |corner: Vec3| (Vec3::from(pose.position()) + Quat::from_array(pose.rotation()) * corner).into();
            Some(Self::of(&local?.corners().map(to_world)))
        });
        boxes.filter(|&collider| self.union(collider).radius() < MAX_GROWTH * self.radius()).fold(self, Self::union)
    }

    pub fn centre(&self) -> Vec3 {
        (self.min + self.max) / 2.0
    }

    /// The radius of the bounding sphere, never zero.
    pub fn radius(&self) -> f32 {
        (self.min.distance(self.max) / 2.0).max(1e-4)
    }

    pub fn corners(&self) -> [Vec3; 8] {
        std::array::from_fn(|corner| Vec3::select([1, 2, 4].map(|bit| corner & bit != 0).into(), self.max, self.min))
    }
}
