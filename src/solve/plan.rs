//! Chooses substeps, the iteration budget and the preconditioner from the cloths themselves, so
//! that nothing has to be read back or tuned.

use super::settings::{MAX_SUBSTEPS, Preconditioner, Solver};
use super::{ClothScale, Integrator};
use crate::error::{Error, Result};

const DEFAULT_TOLERANCE: f32 = 0.03;
const MOST_HASTE: u32 = 5;
/// The share of its stable step that an explicit integrator takes. Tension stiffens cloth beyond the bound.
const STABILITY_MARGIN: f32 = 0.85;

impl ClothScale {
    fn longest_substep(&self, integrator: Integrator) -> f32 {
        let crossing_time = self.spacing / self.wave_speed;
        let own_limit = match integrator {
            // One sweep carries a pull across about one element.
            Integrator::Xpbd => crossing_time.min(self.longest_linearisation() / 4.0),
            // The Laplacian acts as extra inertia on every turn, in proportion to its reach squared over the cloth's size.
            Integrator::ImexEuler | Integrator::Sbdf2 => 0.3 * self.size / self.wave_speed,
            // They linearise where the substep starts, or have nothing to damp the error of linearising.
            Integrator::AdaptiveImex | Integrator::Midpoint => self.longest_linearisation() / 2.0,
            _ => integrator.stable_step(self.rate, self.damping).map_or(f32::MAX, |step| STABILITY_MARGIN * step),
        };
        own_limit.min(self.longest_linearisation())
    }

    /// Each substep is one linearisation, which holds while triangles turn little in it.
    fn longest_linearisation(&self) -> f32 {
        let for_folds = (0.05 * self.spacing.sqrt()).clamp(1.0 / 720.0, 1.0 / 180.0);
        // A swing stretches the prediction, and that false tension acts as extra inertia, in
        // proportion to h³ (h + 2 damping) over this. It matters in small, stiff pieces.
        let allowance = 0.03 * self.size.powi(3) / (9.81 * self.wave_speed.powi(2));
        let for_swings = allowance.powf(0.25).min((allowance / (2.0 * self.damping)).cbrt());
        for_folds.min((1.5 * for_swings).max(1.0 / 1920.0))
    }

    /// How many vertices a stretch wave crosses in a solve: the root of the matrix's condition number.
    fn reach(&self, span: f32) -> f32 {
        (span * (span + self.damping)).sqrt() * self.wave_speed / self.spacing
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plan {
    pub substeps: u32,
    /// Of a substep, in seconds.
    pub duration: f64,
    pub max_iterations: u32,
    pub tolerance: f32,
    span: f32,
    preconditioner: Preconditioner,
    is_matrix_free: bool,
}

impl Plan {
    pub fn new(solver: &Solver, cloths: impl Iterator<Item = ClothScale> + Clone) -> Self {
        let longest =
            cloths.clone().map(|cloth| cloth.longest_substep(solver.integrator)).fold(solver.frame_time, f32::min);
        let needed = (solver.frame_time / longest - 0.01).ceil() as u32;
        let substeps = solver.substeps.unwrap_or(needed.clamp(1, MAX_SUBSTEPS));
        let duration = f64::from(solver.frame_time) / f64::from(substeps);
        let span = match solver.integrator {
            Integrator::Bdf2 | Integrator::Sbdf2 => 2.0 / 3.0 * duration,
            Integrator::Midpoint => duration / 2.0,
            _ => duration,
        };
        let mut plan = Self {
            substeps,
            duration,
            max_iterations: 0,
            tolerance: solver.tolerance.unwrap_or(DEFAULT_TOLERANCE),
            span: span as f32,
            preconditioner: solver.preconditioner,
            is_matrix_free: solver.integrator.is_matrix_free(),
        };
        let budget = cloths.map(|cloth| plan.budget(&cloth)).max();
        plan.max_iterations = solver.max_iterations.or(budget).unwrap_or(1);
        plan
    }

    /// Refuses an integrator that cannot step these cloths.
    pub fn check(solver: &Solver, cloths: impl Iterator<Item = ClothScale> + Clone) -> Result<()> {
        cloths.clone().try_for_each(|cloth| cloth.check(solver.integrator))?;
        let stable = cloths
            .filter_map(|cloth| solver.integrator.stable_step(cloth.rate, cloth.damping))
            .fold(f32::MAX, f32::min);
        let needed = (solver.frame_time / stable).ceil();
        if needed > MAX_SUBSTEPS as f32 {
            let cause = format!(
                "is explicit, and would need {needed} substeps a frame to be stable, over the limit of {MAX_SUBSTEPS}; \
                 use a coarser mesh, a fabric with less `damping` or `stretch`, or an implicit integrator"
            );
            return Err(Error::invalid("integrator", cause));
        }
        match solver.substeps.filter(|&given| (given as f32) < needed) {
            Some(given) => Err(Error::invalid(
                "substeps",
                format!(
                    "is {given}, but this explicit integrator needs {needed} to be stable; raise it, or leave it out"
                ),
            )),
            None => Ok(()),
        }
    }

    /// The plan whose substeps would stray by the solver's `step_error` at this acceleration.
    pub fn adapted(self, solver: &Solver, cloths: impl Iterator<Item = ClothScale> + Clone, acceleration: f32) -> Self {
        let Some(error) = solver.step_error else { return self };
        let wanted = (solver.frame_time * (acceleration / (2.0 * error)).sqrt()).ceil() as u32;
        let least = if self.is_matrix_free { self.substeps } else { 1 };
        Self::new(
            &Solver { substeps: Some(wanted.min(64 * self.substeps).min(MAX_SUBSTEPS).max(least)), ..*solver },
            cloths,
        )
    }

    /// The plan for a frame in which some collider would go `haste` times half its radius in a
    /// substep. One linearisation cannot follow cloth round it then, and the cloth would snag.
    pub fn hastened(self, solver: &Solver, cloths: impl Iterator<Item = ClothScale> + Clone, haste: f64) -> Self {
        if solver.substeps.is_some() || haste <= 1.0 {
            return self;
        }
        let substeps = (self.substeps * (haste.ceil() as u32).min(MOST_HASTE)).min(MAX_SUBSTEPS);
        Self::new(&Solver { substeps: Some(substeps), ..*solver }, cloths)
    }

    /// About twice what the benchmark scenes need on average.
    fn budget(&self, cloth: &ClothScale) -> u32 {
        let reach = cloth.reach(self.span);
        let expected = match self.preconditioner {
            _ if self.is_matrix_free => 0.0,
            _ if self.is_multilevel(cloth) => 6.0 * reach.sqrt() * cloth.anisotropy.powf(0.12),
            Preconditioner::None | Preconditioner::Jacobi => 8.0 * reach,
            _ => 4.0 * reach,
        };
        let digits = self.tolerance.max(1e-6).ln() / DEFAULT_TOLERANCE.ln();
        let enough = (6.0 + expected).min(6.0 * cloth.vertex_count).min(400.0);
        (enough * digits.max(1.0)).ceil() as u32
    }

    pub fn is_multilevel(&self, cloth: &ClothScale) -> bool {
        match self.preconditioner {
            Preconditioner::Auto => cloth.reach(self.span) > 3.0 && !self.is_matrix_free,
            chosen => chosen == Preconditioner::Multilevel,
        }
    }

    /// Boxerman's test: bending may stay out of the matrix while it would be stable if explicit.
    /// `rate` bounds the square of its highest frequency.
    pub fn needs_bending_in_matrix(&self, cloth: &ClothScale, rate: f32) -> bool {
        !self.is_matrix_free && self.span * (self.span + cloth.damping) * rate > 1.3
    }
}
