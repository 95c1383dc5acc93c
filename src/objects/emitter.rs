//! Emitters of free particles, which bounce off colliders and meet nothing else.

use std::ops::Range;

use super::kinematic_target::KinematicTarget;
use crate::compute::Allocation;
use crate::error::{Result, check_range};
use crate::pose::Pose;

const MAX_PARTICLES: u32 = 1_000_000;

/// How particles leave an emitter, in its own axes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spray {
    /// Up along y, from a disc of radius `size`.
    #[default]
    Fountain,
    /// Along z, from an edge that reaches `size` each way along x.
    Waterfall,
    /// Outwards, from the upper half of a sphere of radius `size`.
    Hemisphere,
    /// Outwards from all of that sphere, all at once, and again after each lifetime.
    Explosion,
}

impl Spray {
    /// Every spray, with the name that scene files use.
    pub const NAMES: &[(&str, Self)] = &[
        ("fountain", Self::Fountain),
        ("waterfall", Self::Waterfall),
        ("hemisphere", Self::Hemisphere),
        ("explosion", Self::Explosion),
    ];
}

/// A source of free particles. They feel gravity, the air and colliders, but not cloth or each other.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EmitterDef {
    /// How they leave it.
    pub spray: Spray,
    /// Where it is.
    pub pose: Pose,
    /// How many are alive at once; 500 by default.
    pub count: u32,
    /// After this many seconds a particle is born again; 2 by default.
    pub lifetime: f32,
    /// At birth, in m/s; 3 by default.
    pub speed: f32,
    /// As a share of the speed, 0.15 by default: the most that a fountain or waterfall adds sideways,
    /// or by which the others' speeds differ.
    pub spread: f32,
    /// Of the source, in metres; 0.02 by default.
    pub size: f32,
    /// Of a particle, in metres; 0.01 by default.
    pub radius: f32,
    /// Of a particle, in kg/m³; 1000 by default, as of water. With the radius it sets how much the air slows and carries
    /// a particle, which is a solid sphere. One with no radius feels no air.
    pub density: f32,
    /// The share of its speed towards a collider that a particle leaves with; 0.5 by default.
    pub bounce: f32,
    /// The coefficient of friction on any collider; 0.2 by default.
    pub friction: f32,
    /// The same seed gives the same particles.
    pub seed: u32,
    /// A bit for each layer whose colliders they meet; all by default.
    pub mask: u32,
}

impl Default for EmitterDef {
    fn default() -> Self {
        Self {
            spray: Spray::default(),
            pose: Pose::default(),
            count: 500,
            lifetime: 2.0,
            speed: 3.0,
            spread: 0.15,
            size: 0.02,
            radius: 0.01,
            density: 1000.0,
            bounce: 0.5,
            friction: 0.2,
            seed: 0,
            mask: u32::MAX,
        }
    }
}

impl EmitterDef {
    /// The defaults, with this spray.
    pub fn new(spray: Spray) -> Self {
        Self { spray, ..Self::default() }
    }

    pub(crate) fn check(&self) -> Result<()> {
        check_range("count", self.count, 1, MAX_PARTICLES, "")?;
        check_range("lifetime", self.lifetime, 1e-3, 1e4, "s")?;
        check_range("speed", self.speed, 0.0, 1e4, "m/s")?;
        check_range("spread", self.spread, 0.0, 10.0, "")?;
        check_range("size", self.size, 0.0, 1e4, "m")?;
        check_range("radius", self.radius, 0.0, 100.0, "m")?;
        check_range("density", self.density, 0.1, 1e9, "kg/m³")?;
        check_range("bounce", self.bounce, 0.0, 1.0, "")?;
        check_range("friction", self.friction, 0.0, 100.0, "")?;
        self.pose.check()
    }
}

pub(crate) struct Emitter {
    pub def: EmitterDef,
    pub motion: KinematicTarget,
    /// Of its drawn vertices.
    pub allocation: Allocation,
    /// Its range in the buffer of free particles.
    pub particles: Range<u32>,
}
