//! Solid things that cloth rests on and slides over.

use super::track::Track;
use super::{ColliderId, World};
use crate::error::{Result, check_range};
use crate::pose::Pose;
use crate::solve::layout;

/// A collider's shape, centred on its origin, with y as its axis. Sizes are in metres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// Everything below y = 0.
    Plane,
    /// A ball.
    #[non_exhaustive]
    Sphere {
        /// From its centre to its surface.
        radius: f32,
    },
    /// A cylinder with a half ball on each end.
    #[non_exhaustive]
    Capsule {
        /// Of the cylinder and of its ends.
        radius: f32,
        /// Between the centres of its ends.
        length: f32,
    },
    /// A box.
    #[non_exhaustive]
    Box {
        /// Its full extents.
        size: [f32; 3],
        /// The radius of its edges and corners.
        rounding: f32,
    },
}

impl Shape {
    /// A ball of this radius.
    pub fn sphere(radius: f32) -> Self {
        Self::Sphere { radius }
    }

    /// A capsule whose ends' centres are `length` apart.
    pub fn capsule(radius: f32, length: f32) -> Self {
        Self::Capsule { radius, length }
    }

    /// A box of these full extents, with sharp edges.
    pub fn cuboid(size: [f32; 3]) -> Self {
        Self::rounded_cuboid(size, 0.0)
    }

    /// A box of these full extents, whose edges have the radius `rounding`.
    pub fn rounded_cuboid(size: [f32; 3], rounding: f32) -> Self {
        Self::Box { size, rounding }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let check_size = |name, size| check_range(name, size, 1e-6, 1e6, "m");
        match *self {
            Self::Plane => Ok(()),
            Self::Sphere { radius } => check_size("radius", radius),
            Self::Capsule { radius, length } => {
                check_size("radius", radius).and(check_range("length", length, 0.0, 1e6, "m"))
            }
            Self::Box { size, rounding } => size.iter().try_for_each(|&extent| {
                check_size("size", extent).and(check_range("rounding", rounding, 0.0, extent / 2.0, "m"))
            }),
        }
    }

    /// The solid as a box's half extents, and a radius that it is grown by.
    pub(crate) fn core(&self) -> ([f32; 3], f32) {
        match *self {
            Self::Plane => ([0.0; 3], 0.0),
            Self::Sphere { radius } => ([0.0; 3], radius),
            Self::Capsule { radius, length } => ([0.0, length / 2.0, 0.0], radius),
            Self::Box { size, rounding } => (size.map(|extent| extent / 2.0 - rounding), rounding),
        }
    }
}

/// Coefficients of Coulomb friction.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Friction {
    /// For cloth at rest on the collider.
    pub static_coefficient: f32,
    /// For cloth that slides.
    pub kinetic_coefficient: f32,
}

impl Friction {
    /// Different coefficients at rest and when sliding. `Friction::from(0.5)` gives both the same.
    pub fn new(static_coefficient: f32, kinetic_coefficient: f32) -> Self {
        Self { static_coefficient, kinetic_coefficient }
    }
}

impl From<f32> for Friction {
    fn from(coefficient: f32) -> Self {
        Self::new(coefficient, coefficient)
    }
}

/// A collider: something that cloth cannot move.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ColliderDef {
    /// Its shape.
    pub shape: Shape,
    /// Where it is.
    pub pose: Pose,
    /// Its friction. By default each cloth's own fabric decides.
    pub friction: Option<Friction>,
}

impl ColliderDef {
    /// This shape, at the origin.
    pub fn new(shape: Shape) -> Self {
        Self { shape, pose: Pose::default(), friction: None }
    }

    /// The same, placed at `pose`.
    #[must_use]
    pub fn with_pose(self, pose: Pose) -> Self {
        Self { pose, ..self }
    }

    /// The same, with a friction of its own.
    #[must_use]
    pub fn with_friction(self, friction: impl Into<Friction>) -> Self {
        Self { friction: Some(friction.into()), ..self }
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.shape.check()?;
        self.pose.check()?;
        let Some(Friction { static_coefficient, kinetic_coefficient }) = self.friction else { return Ok(()) };
        check_range("friction", static_coefficient, 0.0, 100.0, "")?;
        check_range("friction", kinetic_coefficient, 0.0, static_coefficient, "when sliding: no more than at rest")
    }
}

pub(super) struct Collider {
    pub def: ColliderDef,
    pub track: Track,
}

impl Collider {
    pub fn record(&self) -> layout::Collider {
        let (half_size, radius) = self.def.shape.core();
        let friction =
            self.def.friction.map_or([-1.0; 2], |friction| [friction.static_coefficient, friction.kinetic_coefficient]);
        let is_plane = u32::from(self.def.shape == Shape::Plane);
        layout::Collider { motion: self.track.motion(), half_size, radius, friction, is_plane, ..Default::default() }
    }
}

impl World {
    /// Adds a collider, which acts on every cloth.
    pub fn add_collider(&mut self, def: &ColliderDef) -> Result<ColliderId> {
        def.check()?;
        self.colliders.insert(|| Ok(Collider { def: def.clone(), track: Track::new(def.pose) })).map(ColliderId)
    }

    /// Moves a collider to `pose` over the next step. Friction carries cloth along with it.
    pub fn move_collider(&mut self, collider: ColliderId, pose: Pose) -> Result<()> {
        pose.check()?;
        self.colliders.get_mut(collider.0)?.track.target = pose;
        Ok(())
    }

    /// Removes a collider.
    pub fn remove_collider(&mut self, collider: ColliderId) -> Result<()> {
        self.colliders.remove(collider.0).map(drop)
    }

    /// The colliders in the world, in the order in which they were added.
    pub fn colliders(&self) -> impl Iterator<Item = ColliderId> {
        self.colliders.oldest_first().into_iter().map(|(key, _)| ColliderId(key))
    }

    /// A collider as the last step showed it.
    pub fn collider(&self, collider: ColliderId) -> Result<ColliderDef> {
        let collider = self.colliders.get(collider.0)?;
        Ok(collider.def.clone().with_pose(collider.track.shown))
    }
}
