//! What each integrator is to the kernels: coefficients over force evaluations and one solve.

use super::Integrator::{self, *};
use super::layout::{
    JACOBIAN_ADAPTIVE, JACOBIAN_FULL, JACOBIAN_LAPLACIAN, JACOBIAN_NONE, SCHEME_AT_END, SCHEME_AT_MIDDLE,
    SCHEME_AT_START, SCHEME_EULER, SCHEME_EXTRAPOLATED, SCHEME_XPBD, SCHEME_RK4, SCHEME_SYMPLECTIC, SCHEME_VERLET,
    SubstepUniforms,
};

/// BDF2 is stable while each step is under 1 + √2 times the last.
const STEEPEST_GROWTH: f64 = 2.4;

impl Integrator {
    pub(crate) fn is_fully_implicit(self) -> bool {
        matches!(self, Bdf2 | BackwardEuler | Midpoint)
    }

    /// Whether it finds the substep's motion before the solve, which is then left with contact alone.
    pub(crate) fn is_matrix_free(self) -> bool {
        matches!(self, ExplicitEuler | SymplecticEuler | Verlet | Rk4 | Xpbd)
    }

    pub(crate) fn evaluations(self) -> u32 {
        match self {
            Rk4 => 4,
            Verlet | Sbdf2 => 2,
            _ => 1,
        }
    }

    /// The longest stable substep for undamped modes up to the square root of `rate`, and a
    /// viscosity of `damping`. None if any is.
    pub(crate) fn stable_step(self, rate: f32, damping: f32) -> Option<f32> {
        match self {
            // Every mode that swings needs a step under the damping.
            ExplicitEuler => Some(damping.min(2.0 / (damping * rate))),
            // Boxerman's bound: h² ω² + 2 h damping ω² ≤ 4.
            SymplecticEuler | Verlet => Some(4.0 / rate / ((damping * damping + 4.0 / rate).sqrt() + damping)),
            Rk4 => Some(2.6 / rate.sqrt().max(damping * rate)),
            _ => None,
        }
    }

    /// `constants` with the coefficients of a substep that is `growth` times as long as the last.
    pub(crate) fn coefficients(self, constants: SubstepUniforms, growth: f64) -> SubstepUniforms {
        let growth = if growth <= STEEPEST_GROWTH { growth as f32 } else { 0.0 };
        let (history, span) = match self {
            Bdf2 | Sbdf2 => ([growth * growth / (1.0 + 2.0 * growth); 2], (1.0 + growth) / (1.0 + 2.0 * growth)),
            BackwardEuler | ImexEuler | AdaptiveImex => ([0.0; 2], 1.0),
            // Their kernels write the position's history themselves.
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
        // Outer forces are taken over the span too, which for the midpoint rule is half the substep.
        let scale = if self == Midpoint { 2.0 } else { 1.0 };
        SubstepUniforms {
            history,
            span: span * constants.duration,
            is_multistep: matches!(self, Bdf2 | Sbdf2).into(),
            force_weights,
            scheme,
            jacobian,
            gravity: constants.gravity.map(|gravity| scale * gravity),
            air_density: scale * constants.air_density,
            external_weight: scale,
            ..constants
        }
    }
}
