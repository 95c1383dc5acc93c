//! Chooses substeps, the iteration budget and the preconditioner from the cloths themselves, so
//! that nothing has to be read back or tuned.

use super::layout::{BENDING_EXPLICIT, BENDING_FAR, BENDING_NEAR};
use super::settings::{MAX_SUBSTEPS, Preconditioner, Solver};
use super::{ClothMetrics, Integrator};
use crate::error::{Error, Result};

/// What the iteration budget's formula is for.
const USUAL_TOLERANCE: f32 = 0.03;
/// Under an `iteration_budget`, substeps are given up until each has this many.
const LEAST_ITERATIONS: u32 = 8;
/// In m/s². Without a floor to what a residual is measured against, cloth at rest would iterate on round-off.
const LEAST_ACCELERATION: f32 = 2.0;
const MOST_HASTE: u32 = 10;
/// The share of its stable step that an explicit integrator takes. Tension stiffens cloth beyond the bound.
const STABILITY_MARGIN: f32 = 0.85;

impl ClothMetrics {
    fn longest_substep(&self, integrator: Integrator, pace: f32) -> f32 {
        let crossing_time = self.spacing / self.wave_speed;
        let own_limit = match integrator {
            // One sweep carries a pull across about one element.
            Integrator::Xpbd => crossing_time.min(self.longest_linearisation() / 4.0),
            // The Laplacian acts as extra inertia on every turn, in proportion to its reach squared over the cloth's size.
            Integrator::ImexEuler | Integrator::Sbdf2 => 0.3 * self.size / self.wave_speed,
            // They linearise where the substep starts, or have nothing to damp the error of linearising.
            Integrator::AdaptiveImex | Integrator::Midpoint => self.longest_linearisation() / 2.0,
            _ => f32::MAX,
        };
        let stable = integrator.stable_step(self.rate, self.damping).map_or(f32::MAX, |step| STABILITY_MARGIN * step);
        (pace * own_limit.min(self.longest_linearisation())).min(stable)
    }

    /// Each substep is one linearisation, which holds while triangles turn little in it.
    fn longest_linearisation(&self) -> f32 {
        let for_folds = (0.05 * self.spacing.sqrt()).clamp(1.0 / 720.0, 1.0 / 180.0);
        // Contacts are linearised too, and hold for less long.
        let for_folds = if self.touches { for_folds } else { 1.5 * for_folds };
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

fn most_substeps(solver: &Solver) -> u32 {
    let affordable = |budget: u32| (budget / (LEAST_ITERATIONS * solver.newton_iterations)).clamp(1, MAX_SUBSTEPS);
    solver.iteration_budget.map_or(MAX_SUBSTEPS, affordable)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StepBudget {
    pub substeps: u32,
    /// Of a substep, in seconds.
    pub duration: f64,
    pub max_iterations: u32,
    pub tolerance: f32,
    span: f32,
    preconditioner: Preconditioner,
    is_matrix_free: bool,
}

impl StepBudget {
    pub fn new(solver: &Solver, cloths: impl Iterator<Item = ClothMetrics> + Clone) -> Self {
        let (pace, tolerance) = solver.quality.pace_and_tolerance();
        let longest = cloths
            .clone()
            .map(|cloth| cloth.longest_substep(solver.integrator, pace))
            .fold(solver.frame_time, f32::min);
        let needed = (solver.frame_time / longest - 0.01).ceil() as u32;
        let substeps = solver.substeps.unwrap_or(needed.clamp(1, most_substeps(solver)));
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
            tolerance: solver.tolerance.unwrap_or(tolerance),
            span: span as f32,
            preconditioner: solver.preconditioner,
            is_matrix_free: solver.integrator.is_matrix_free(),
        };
        let budget = cloths.map(|cloth| plan.budget(&cloth)).max();
        plan.max_iterations = solver.max_iterations.or(budget).unwrap_or(1);
        plan.within_budget(solver, substeps)
    }

    /// For a frame of so many substeps, which may be one more than usual.
    pub fn within_budget(self, solver: &Solver, substeps: u32) -> Self {
        let solves = substeps.max(1) * solver.newton_iterations;
        let most = solver.iteration_budget.map_or(u32::MAX, |budget| (budget / solves).max(1));
        Self { max_iterations: self.max_iterations.min(most), ..self }
    }

    /// Refuses an integrator that cannot step these cloths.
    pub fn check(solver: &Solver, cloths: impl Iterator<Item = ClothMetrics> + Clone) -> Result<()> {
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
    pub fn adapted(self, solver: &Solver, cloths: impl Iterator<Item = ClothMetrics> + Clone, acceleration: f32) -> Self {
        let Some(error) = solver.step_error else { return self };
        let wanted = (solver.frame_time * (acceleration / (2.0 * error)).sqrt()).ceil() as u32;
        let least = if self.is_matrix_free { self.substeps } else { 1 };
        Self::new(
            &Solver { substeps: Some(wanted.min(64 * self.substeps).min(most_substeps(solver)).max(least)), ..*solver },
            cloths,
        )
    }

    /// The plan for a frame in which some collider would go `haste` times half its radius in a
    /// substep. One linearisation cannot follow cloth round it then, and the cloth would snag.
    pub fn hastened(self, solver: &Solver, cloths: impl Iterator<Item = ClothMetrics> + Clone, haste: f64) -> Self {
        if solver.substeps.is_some() || haste <= 1.0 {
            return self;
        }
        // The faster it is, the harder it drags the cloth, so its share of a radius falls to a quarter.
        let substeps = (self.substeps * ((2.0 * haste - 1.0).ceil() as u32).min(MOST_HASTE)).min(most_substeps(solver));
        Self::new(&Solver { substeps: Some(substeps), ..*solver }, cloths)
    }

    /// About twice what the benchmark scenes need on average.
    fn budget(&self, cloth: &ClothMetrics) -> u32 {
        let reach = cloth.reach(self.span);
        let expected = match self.preconditioner {
            _ if self.is_matrix_free => 0.0,
            _ if self.is_multilevel(cloth) => 6.0 * reach.sqrt() * cloth.anisotropy.powf(0.12),
            Preconditioner::None | Preconditioner::Jacobi => 8.0 * reach,
            _ => 4.0 * reach,
        };
        let digits = self.tolerance.max(1e-6).ln() / USUAL_TOLERANCE.ln();
        let enough = (6.0 + expected).min(6.0 * cloth.vertex_count).min(400.0);
        (enough * digits.max(1.0)).ceil() as u32
    }

    pub fn is_multilevel(&self, cloth: &ClothMetrics) -> bool {
        match self.preconditioner {
            Preconditioner::Auto => cloth.reach(self.span) > 3.0 && !self.is_matrix_free,
            chosen => chosen == Preconditioner::Multilevel,
        }
    }

    fn stiffness_over_mass(&self, cloth: &ClothMetrics, rate: f32) -> f32 {
        self.span * (self.span + cloth.damping) * rate
    }

    /// Stiff bending fills the preconditioner, where it hides a force that would bend the cloth only gently.
    /// The floor sinks to match, or a plate would come to rest short of its place.
    pub fn min_acceleration(&self, cloth: &ClothMetrics, bending_rate: f32) -> f32 {
        LEAST_ACCELERATION / (self.stiffness_over_mass(cloth, bending_rate) / 30.0).max(1.0).sqrt()
    }

    /// By Boxerman's test, bending stays out of the matrix while it would be stable if explicit. The near
    /// stand-in is too stiff for long waves, which shows only when the shortest are far past that.
    /// `rate` bounds the square of its highest frequency.
    pub fn bending_in_matrix(&self, cloth: &ClothMetrics, rate: f32) -> u32 {
        match self.stiffness_over_mass(cloth, rate) {
            _ if self.is_matrix_free => BENDING_EXPLICIT,
            ..=1.3 => BENDING_EXPLICIT,
            stiffness if stiffness <= (0.1 * cloth.vertex_count).min(300.0) => BENDING_NEAR,
            _ => BENDING_FAR,
        }
    }
}
