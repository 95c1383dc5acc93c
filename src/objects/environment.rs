//! Gravity, and the air that cloth moves through.

use glam::DVec3;

use crate::error::{Result, check_range, check_vector};

pub(crate) const EARTH_GRAVITY: [f32; 3] = [0.0, -9.81, 0.0];

/// The air, which drags and lifts each face. The default is still air at sea level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Air {
    /// In kg/m³: 1.2 by default, and 0 for a vacuum.
    pub density: f32,
    /// The mean wind, in m/s.
    pub wind: [f32; 3],
    /// The gusts' root mean square speed, as a share of the wind's: 0.15 by default, 0 for a steady wind.
    pub gust: f32,
}

impl Default for Air {
    fn default() -> Self {
        Self::wind([0.0; 3])
    }
}

impl Air {
    /// No air at all.
    pub const VACUUM: Self = Self { density: 0.0, ..Self::wind([0.0; 3]) };

    /// Ordinary air, with a gusting wind of this mean velocity in m/s.
    pub const fn wind(wind: [f32; 3]) -> Self {
        Self { density: 1.2, wind, gust: 0.15 }
    }

    pub(crate) fn check(&self) -> Result<()> {
        check_range("density", self.density, 0.0, 2e4, "kg/m³")?;
        check_vector("wind", self.wind, 1e3, "m/s")?;
        check_range("gust", self.gust, 0.0, 2.0, "")
    }
}

pub(crate) fn check_gravity(gravity: [f32; 3]) -> Result<()> {
    check_vector("gravity", gravity, 1e4, "m/s²")
}

pub(crate) struct Environment {
    pub gravity: [f32; 3],
    pub air: Air,
    /// The first cloth's position. Gusts and the BVH are laid out from it, so that a scene is the same anywhere.
    pub origin: Option<DVec3>,
}

impl Default for Environment {
    fn default() -> Self {
        Self { gravity: EARTH_GRAVITY, air: Air::default(), origin: None }
    }
}
