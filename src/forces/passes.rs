//! Each cloth's force path, and which force kernels a world needs.
//!
//! The fused path evaluates the default model in one kernel. The general path has a kernel for each kind of
//! element, and serves every other model, material and integrator.

use super::material::has_internal_state;
use super::spring_table::half_springs;
use crate::compute::layout::{HalfSpring, NONE};
use crate::fabric::Model;
use crate::objects::{Cloth, Objects};
use crate::settings::Solver;

pub(crate) fn is_general(cloth: &Cloth, settings: &Solver) -> bool {
    !(settings.linearises_once() && cloth.metrics.fits_fused_path)
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ForcePasses {
    /// Some cloth takes the fused path.
    pub fused: bool,
    /// Some cloth takes the general path. The remaining fields describe such cloths only.
    pub general: bool,
    /// Hysteresis or creases.
    pub internal_state: bool,
    pub corotation: bool,
    pub hinges: bool,
    pub springs: bool,
    /// Some springs join vertices that share no edge.
    pub far_springs: bool,
    pub strain_limit: bool,
}

impl ForcePasses {
    pub fn of(objects: &Objects, settings: &Solver) -> Self {
        Self::with_springs(objects, settings, &half_springs(objects))
    }

    pub(super) fn with_springs(objects: &Objects, settings: &Solver, springs: &[(u32, HalfSpring)]) -> Self {
        let general = || objects.cloths.values().filter(|cloth| is_general(cloth, settings));
        Self {
            fused: objects.cloths.values().any(|cloth| !is_general(cloth, settings)),
            general: general().next().is_some(),
            internal_state: general().any(|cloth| has_internal_state(&cloth.def.fabric)),
            corotation: general().any(|cloth| cloth.def.model == Model::Hybrid),
            hinges: general().any(|cloth| cloth.material().has_membrane()),
            strain_limit: general().any(|cloth| cloth.def.fabric.strain_limit.is_some()),
            springs: !springs.is_empty(),
            far_springs: springs.iter().any(|(_, spring)| spring.corner == NONE),
        }
    }
}
