//! What each integrator is to the kernels: coefficients over force evaluations and one solve.

use crate::compute::layout::{
    JACOBIAN_ADAPTIVE, JACOBIAN_FULL, JACOBIAN_LAPLACIAN, JACOBIAN_NONE, SCHEME_AT_END, SCHEME_AT_MIDDLE,
    SCHEME_AT_START, SCHEME_EULER, SCHEME_EXTRAPOLATED, SCHEME_RK4, SCHEME_SYMPLECTIC, SCHEME_VERLET, SCHEME_XPBD,
    SubstepUniforms,
};
use crate::settings::Integrator::{self, *};
use crate::tuning::step::{MAX_STEP_GROWTH, RK4_STABILITY_RADIUS};

impl Integrator {
    /// Force evaluations in a substep.
    pub(crate) fn evaluations(self) -> u32 {
        match self {
            Rk4 => 4,
            Verlet | Sbdf2 => 2,
            _ => 1,
        }
    }

    /// The longest stable substep for undamped modes up to the square root of `rate`, and a
    /// viscosity of `damping`. None if every substep is stable.
    pub(crate) fn stable_step(self, rate: f32, damping: f32) -> Option<f32> {
        match self {
            // Every mode that swings needs a step under the damping.
            ExplicitEuler => Some(damping.min(2.0 / (damping * rate))),
            // The bound of Boxerman (2003): h² ω² + 2 h damping ω² ≤ 4.
            SymplecticEuler | Verlet => Some(4.0 / rate / ((damping * damping + 4.0 / rate).sqrt() + damping)),
            Rk4 => Some(RK4_STABILITY_RADIUS / rate.sqrt().max(damping * rate)),
            _ => None,
        }
    }

    /// `uniforms` with the coefficients of a substep that is `growth` times as long as the last.
    pub(crate) fn coefficients(self, uniforms: SubstepUniforms, growth: f64) -> SubstepUniforms {
        let growth = if growth <= MAX_STEP_GROWTH { growth as f32 } else { 0.0 };
        let (history, step_fraction) = match self {
            Bdf2 | Sbdf2 => ([growth * growth / (1.0 + 2.0 * growth); 2], (1.0 + growth) / (1.0 + 2.0 * growth)),
            BackwardEuler | ImexEuler | AdaptiveImex => ([0.0; 2], 1.0),
            // The kernels of the remaining integrators write the position's history themselves.
            Midpoint => ([1.0, 0.0], 0.5),
            _ => ([1.0, 0.0], 1.0),
        };
        let force_weights = match self {
            Midpoint => [2.0, 0.0],
            Sbdf2 => [1.0 + growth, -growth],
            _ => [1.0, 0.0],
        };
        let (scheme, jacobian) = match self {
            Bdf2 | BackwardEuler => (SCHEME_AT_END, JACOBIAN_FULL),
            Midpoint => (SCHEME_AT_MIDDLE, JACOBIAN_FULL),
            ImexEuler => (SCHEME_AT_START, JACOBIAN_LAPLACIAN),
            Sbdf2 => (SCHEME_EXTRAPOLATED, JACOBIAN_LAPLACIAN),
            AdaptiveImex => (SCHEME_AT_START, JACOBIAN_ADAPTIVE),
            ExplicitEuler => (SCHEME_EULER, JACOBIAN_NONE),
            SymplecticEuler => (SCHEME_SYMPLECTIC, JACOBIAN_NONE),
            Verlet => (SCHEME_VERLET, JACOBIAN_NONE),
            Rk4 => (SCHEME_RK4, JACOBIAN_NONE),
            Xpbd => (SCHEME_XPBD, JACOBIAN_NONE),
        };
        // External forces are integrated over the step size too, which for the midpoint rule is half the substep.
        let scale = if self == Midpoint { 2.0 } else { 1.0 };
        SubstepUniforms {
            history,
            step_size: step_fraction * uniforms.duration,
            is_multistep: matches!(self, Bdf2 | Sbdf2).into(),
            force_weights,
            scheme,
            jacobian,
            gravity: uniforms.gravity.map(|gravity| scale * gravity),
            air_density: scale * uniforms.air_density,
            external_weight: scale,
            ..uniforms
        }
    }
}
