//! A fabric's material properties, their valid ranges, and the moduli derived from them.

use super::curve::Curve;
use crate::error::{Error, Result, check_range};

/// What a cloth is made of. Start from a preset and change its fields; the default is cotton.
///
/// f<sub>u</sub> and f<sub>v</sub> are the deformed unit vectors along warp and weft.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fabric {
    /// Mass per area, in kg/m².
    pub density: f32,
    /// Stiffness k along `[warp, weft]`, in N/m: energy ½ k (|f<sub>u</sub>| - 1)² per rest area.
    pub stretch: [f32; 2],
    /// Shear stiffness G, in N/m: energy ½ G (f<sub>u</sub> · f<sub>v</sub>)² per rest area.
    pub shear: f32,
    /// The shear angle, in degrees, at which a weave's yarns jam. Past it, shear is `locking_ratio` times as stiff.
    /// With none, or with a `shear_curve`, shear does not lock.
    pub locking_angle: Option<f32>,
    /// The shear stiffness past the `locking_angle`, as a multiple of `shear`.
    pub locking_ratio: f32,
    /// Bending stiffness B along `[warp, weft]`, in N·m: energy ½ B κ² per rest area.
    pub bend: [f32; 2],
    /// Transverse contraction: the geometric mean of the two Poisson ratios, from -0.9 to 0.9.
    pub poisson: f32,
    /// Stiffness-proportional (Rayleigh) damping, in seconds. Rigid motion is not damped.
    pub damping: f32,
    /// How far apart two layers rest, in metres. Cloth rests at half this distance from a collider.
    pub thickness: f32,
    /// The coefficient of friction against cloth, and against a collider that has none of its own.
    pub friction: f32,
    /// Tension in N/m against strain, along `[warp, weft]`, in place of `stretch`. Compression keeps the first slope.
    pub stretch_curves: [Option<Curve>; 2],
    /// Shear stress in N/m against f<sub>u</sub> · f<sub>v</sub>, in place of `shear`.
    pub shear_curve: Option<Curve>,
    /// Moment in N·m per metre against curvature in 1/m, in place of `bend`.
    pub bend_curve: Option<Curve>,
    /// The loss factor 1/Q, up to 0.3: a load cycle loses 2π times this fraction of its peak energy,
    /// at any rate from 0.1 to 10 Hz. The stiffnesses are then those at 1 Hz.
    pub hysteresis: f32,
    /// The curvature in 1/m beyond which bending is plastic: the excess stays as a crease.
    pub yield_curvature: Option<f32>,
    /// No edge is stretched by much more than this fraction of its rest length.
    pub strain_limit: Option<f32>,
}

impl Default for Fabric {
    fn default() -> Self {
        Self::COTTON
    }
}

impl Fabric {
    pub(crate) fn check(&self) -> Result<()> {
        check_range("density", self.density, 1e-5, 1e5, "kg/m²")?;
        for axis in 0..2 {
            check_range("stretch", self.stretch[axis], 1e-3, 1e9, "N/m")?;
            check_range("bend", self.bend[axis], 0.0, 1e4, "N·m")?;
        }
        check_range("shear", self.shear, 0.0, 1e9, "N/m")?;
        check_range("locking_angle", self.locking_angle.unwrap_or(1.0), 0.1, 89.0, "degrees")?;
        check_range("locking_ratio", self.locking_ratio, 1.0, 1e4, "")?;
        check_range("poisson", self.poisson, -0.9, 0.9, "")?;
        check_range("damping", self.damping, 0.0, 100.0, "s")?;
        check_range("thickness", self.thickness, 0.0, 10.0, "m")?;
        check_range("hysteresis", self.hysteresis, 0.0, 0.3, "")?;
        check_range("yield_curvature", self.yield_curvature.unwrap_or(1.0), 1e-3, 1e6, "1/m")?;
        check_range("strain_limit", self.strain_limit.unwrap_or(1.0), 1e-3, 10.0, "")?;
        check_range("bend_curve", self.bending_moduli()[0], 0.0, 1e4, "N·m in its slope")?;
        if self.poisson != 0.0 && self.stretch_curves != [None; 2] {
            return Err(Error::invalid(
                "poisson",
                "couples linear threads, so it cannot go with a stretch curve; leave it at 0",
            ));
        }
        check_range("friction", self.friction, 0.0, 100.0, "")
    }

    /// Whether the material is non-linear or has internal state: curves, hysteresis or plasticity.
    pub(crate) fn has_history_or_curves(&self) -> bool {
        self.curves() != [None; 4] || self.hysteresis != 0.0 || self.yield_curvature.is_some()
    }

    /// The measured curves of warp, weft, shear and bending.
    pub(crate) fn curves(&self) -> [Option<Curve>; 4] {
        [self.stretch_curves[0], self.stretch_curves[1], self.shear_curve, self.bend_curve]
    }

    /// The bending stiffness along warp and weft. A measured curve gives its maximum slope.
    pub(crate) fn bending_moduli(&self) -> [f32; 2] {
        self.bend_curve.map_or(self.bend, |curve| [curve.max_slope(); 2])
    }

    /// The shear strain at which the fabric locks, if it does, and its shear modulus from there on. Jammed yarns are no
    /// stiffer than they are lengthwise.
    pub(crate) fn shear_lock(&self) -> Option<(f32, f32)> {
        let angle = self.locking_angle.filter(|_| self.shear_curve.is_none())?;
        let [warp, weft, _, shear] = self.membrane_moduli();
        Some((angle.to_radians().sin(), (self.locking_ratio * shear).min(warp.max(weft)).max(shear)))
    }

    /// As [`Fabric::membrane_moduli`], with the shear locked.
    pub(crate) fn stiffest_moduli(&self) -> [f32; 4] {
        let [warp, weft, coupling, shear] = self.membrane_moduli();
        [warp, weft, coupling, self.shear_lock().map_or(shear, |(_, locked)| locked)]
    }

    /// The orthotropic plane-stress moduli: warp, weft, their coupling, and shear. A measured curve gives its maximum
    /// slope. The factor 1 / (1 - ν²) keeps `stretch` as the stiffness of a strip that is free to narrow.
    pub(crate) fn membrane_moduli(&self) -> [f32; 4] {
        let stretch =
            [0, 1].map(|axis| self.stretch_curves[axis].map_or(self.stretch[axis], |curve| curve.max_slope()));
        let [warp, weft] = stretch.map(|k| k / (1.0 - self.poisson * self.poisson));
        [
            warp,
            weft,
            self.poisson * (warp * weft).sqrt(),
            self.shear_curve.map_or(self.shear, |curve| curve.max_slope()),
        ]
    }
}
