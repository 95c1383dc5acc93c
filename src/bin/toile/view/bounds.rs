//! The box that a camera frames.

use glam::{Quat, Vec3};
use toile::Pose;

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: Vec3,
    pub high: Vec3,
}

impl Bounds {
    pub const EMPTY: Self = Self { low: Vec3::INFINITY, high: Vec3::NEG_INFINITY };

    pub fn around(centre: Vec3, half_size: f32) -> Self {
        Self { low: centre - half_size, high: centre + half_size }
    }

    pub fn of<'a>(points: impl IntoIterator<Item = &'a [f32; 3]>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, &point| bounds.join(Self::around(point.into(), 0.0)))
    }

    pub fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Takes in the colliders that would not make the cloth look small. Each is its own box, and its pose.
    pub fn with_nearby(self, colliders: impl Iterator<Item = (Option<Self>, Pose)>) -> Self {
        let solids = colliders.filter_map(|(own, pose)| {
            let placed =
                |corner: Vec3| (Vec3::from(pose.position()) + Quat::from_array(pose.rotation()) * corner).into();
            Some(Self::of(&own?.corners().map(placed)))
        });
        solids.filter(|&solid| self.join(solid).radius() < 3.0 * self.radius()).fold(self, Self::join)
    }

    pub fn centre(&self) -> Vec3 {
        (self.low + self.high) / 2.0
    }

    pub fn radius(&self) -> f32 {
        (self.low.distance(self.high) / 2.0).max(1e-4)
    }

    pub fn corners(&self) -> [Vec3; 8] {
        std::array::from_fn(|corner| Vec3::select([1, 2, 4].map(|bit| corner & bit != 0).into(), self.high, self.low))
    }
}
