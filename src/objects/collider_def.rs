//! A collider's settings.

use super::shape::Shape;
use crate::error::{Result, check_range};
use crate::pose::Pose;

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

/// A soft collider's response, after Güdükbay (1994): cloth that has sunk in by d is pushed out with
/// `pressure` · (e<sup>d / `depth`</sup> - 1).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Softness {
    /// In pascals; 10 by default.
    pub pressure: f32,
    /// In metres; 0.01 by default.
    pub depth: f32,
}

impl Softness {
    /// From a pressure in pascals and a depth in metres.
    pub fn new(pressure: f32, depth: f32) -> Self {
        Self { pressure, depth }
    }

    pub(crate) fn check(&self) -> Result<()> {
        check_range("pressure", self.pressure, 1e-3, 1e9, "Pa").and(check_range("depth", self.depth, 1e-5, 100.0, "m"))
    }
}

impl Default for Softness {
    fn default() -> Self {
        Self::new(10.0, 0.01)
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
    /// With a softness, cloth sinks into it, and can be pushed through. By default it is hard.
    pub softness: Option<Softness>,
    /// A bit for each collision layer that it is on, as [`ClothDef::layers`](crate::ClothDef::layers).
    pub layers: u32,
    /// A bit for each layer that it collides with.
    pub mask: u32,
    /// Whether each step measures what [`World::read_collider_force`](crate::World::read_collider_force) reads. False by default.
    pub reports_force: bool,
}

impl ColliderDef {
    /// This shape, at the origin.
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            pose: Pose::default(),
            friction: None,
            softness: None,
            layers: 1,
            mask: u32::MAX,
            reports_force: false,
        }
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
        self.softness.as_ref().map_or(Ok(()), Softness::check)?;
        let Some(Friction { static_coefficient, kinetic_coefficient }) = self.friction else { return Ok(()) };
        check_range("friction", static_coefficient, 0.0, 100.0, "")?;
        check_range("friction", kinetic_coefficient, 0.0, static_coefficient, "when sliding: no more than at rest")
    }
}
