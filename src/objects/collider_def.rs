//! A collider's settings.

use super::cloth_def::check_velocities;
use super::shape::Shape;
use crate::error::{Error, Result, check_range};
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

/// A collider: something that cloth cannot move or, with a mass, a free rigid body.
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
    /// In kilograms, of even density. With it the collider is a free rigid body, which gravity, cloth and other colliders
    /// move. None by default.
    pub mass: Option<f32>,
    /// Of a body's centre of mass at the start, in m/s.
    pub velocity: [f32; 3],
    /// Of a body at the start, in degrees a second about each world axis.
    pub angular_velocity: [f32; 3],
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
            mass: None,
            velocity: [0.0; 3],
            angular_velocity: [0.0; 3],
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

    /// The same, as a free rigid body of this many kilograms.
    #[must_use]
    pub fn with_mass(self, mass: f32) -> Self {
        Self { mass: Some(mass), ..self }
    }

    fn check_body(&self) -> Result<()> {
        let Some(mass) = self.mass else {
            let given = [("velocity", self.velocity), ("angular_velocity", self.angular_velocity)];
            let cause = "is for a free body, but this collider has no `mass`; give it one, or move it by its pose";
            return given
                .iter()
                .find(|(_, value)| *value != [0.0; 3])
                .map_or(Ok(()), |(name, _)| Err(Error::invalid(name, cause)));
        };
        if mass <= 0.0 {
            return Err(Error::invalid(
                "mass",
                format!("is {mass}, but must be positive; leave it out for a fixed collider"),
            ));
        }
        check_range("mass", mass, 1e-6, 1e6, "kg")?;
        if self.shape == Shape::Plane {
            return Err(Error::invalid("mass", "cannot be given to a plane, which has no end; use a box"));
        }
        if self.softness.is_some() {
            return Err(Error::invalid("mass", "makes a rigid body, which cannot also be soft; remove one of the two"));
        }
        check_velocities(self.velocity, self.angular_velocity)
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.shape.check().and(self.check_body())?;
        self.pose.check()?;
        self.softness.as_ref().map_or(Ok(()), Softness::check)?;
        let Some(Friction { static_coefficient, kinetic_coefficient }) = self.friction else { return Ok(()) };
        check_range("friction", static_coefficient, 0.0, 100.0, "")?;
        check_range("friction", kinetic_coefficient, 0.0, static_coefficient, "when sliding: no more than at rest")
    }
}
