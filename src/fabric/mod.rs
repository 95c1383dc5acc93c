//! Fabrics, in physical units that mean the same at any mesh resolution.

mod presets;

use crate::error::{Result, check_range};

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
    /// Bending stiffness B along `[warp, weft]`, in N·m: energy ½ B κ² per rest area.
    pub bend: [f32; 2],
    /// Transverse contraction: the geometric mean of the two Poisson ratios, from -0.9 to 0.9.
    pub poisson: f32,
    /// Viscosity as a multiple of stiffness, in seconds. It never resists rigid motion.
    pub damping: f32,
    /// How far apart two layers rest, in metres. Cloth rests half of it from a collider.
    pub thickness: f32,
    /// The coefficient of friction on cloth, and on a collider that names none.
    pub friction: f32,
}

impl Default for Fabric {
    fn default() -> Self {
        Self::COTTON
    }
}

impl Fabric {
    pub(crate) fn check(&self) -> Result<()> {
        check_range("density", self.density, 1e-5, 1e4, "kg/m²")?;
        for axis in 0..2 {
            check_range("stretch", self.stretch[axis], 1e-3, 1e9, "N/m")?;
            check_range("bend", self.bend[axis], 0.0, 1e4, "N·m")?;
        }
        check_range("shear", self.shear, 0.0, 1e9, "N/m")?;
        check_range("poisson", self.poisson, -0.9, 0.9, "")?;
        check_range("damping", self.damping, 0.0, 100.0, "s")?;
        check_range("thickness", self.thickness, 0.0, 10.0, "m")?;
        check_range("friction", self.friction, 0.0, 100.0, "")
    }

    /// Warp, weft, their coupling, and shear. A strip free to narrow keeps the stiffness `stretch`.
    pub(crate) fn membrane_moduli(&self) -> [f32; 4] {
        let [warp, weft] = self.stretch.map(|k| k / (1.0 - self.poisson * self.poisson));
        [warp, weft, self.poisson * (warp * weft).sqrt(), self.shear]
    }
}
