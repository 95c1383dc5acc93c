//! The box that a camera frames.

use glam::{Quat, Vec3};
use toile::ColliderDef;

use super::solid::rounded_box;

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

    /// Takes in the colliders that would not make the cloth look small.
    pub fn with_nearby(self, colliders: &[ColliderDef]) -> Self {
        let solids = colliders.iter().filter_map(|collider| {
            let (half_size, radius) = rounded_box(&collider.shape)?;
            let rotation = Quat::from_array(collider.pose.rotation());
            let reach = Vec3::AXES.iter().map(|&axis| (rotation * (axis * half_size)).abs()).sum::<Vec3>() + radius;
            let centre = Vec3::from(collider.pose.position());
            Some(Self { low: centre - reach, high: centre + reach })
        });
        solids.filter(|&solid| self.join(solid).radius() < 2.0 * self.radius()).fold(self, Self::join)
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
