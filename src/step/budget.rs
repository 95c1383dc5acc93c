//! Chooses substeps, the iteration budget and the preconditioner from the cloths themselves, so
//! that nothing has to be read back or tuned.

use crate::compute::layout::{BENDING_EXPLICIT, BENDING_FAR, BENDING_NEAR};
use crate::elements::ClothMetrics;
use crate::error::{Error, Result};
use crate::settings::{Integrator, MAX_SUBSTEPS, Preconditioner, Solver};
use crate::tuning::bodies::BODY_ITERATIONS;
use crate::tuning::step::*;

impl ClothMetrics {
    fn longest_substep(&self, integrator: Integrator, factor: f32, scene_size: f32) -> f32 {
        if self.is_rigid {
            return factor * MAX_FOLDING_SUBSTEP;
        }
        let linearisation = self.longest_linearisation(scene_size);
        let crossing_time = self.spacing / self.wave_speed;
        let own_limit = match integrator {
            // One sweep carries a pull across about one element.
            Integrator::Xpbd => crossing_time.min(linearisation / XPBD_SUBSTEP_DIVISOR),
            // The Laplacian acts as extra inertia on every rotation, in proportion to its reach squared over the cloth's size.
            Integrator::ImexEuler | Integrator::Sbdf2 => IMEX_WAVE_FRACTION * self.size / self.wave_speed,
            // These two linearise where the substep starts, or have nothing to damp the error of linearising.
            Integrator::AdaptiveImex | Integrator::Midpoint => linearisation / UNDAMPED_SUBSTEP_DIVISOR,
            _ => f32::MAX,
        };
        let stable = integrator.stable_step(self.rate, self.damping).map_or(f32::MAX, |step| STABILITY_MARGIN * step);
        (factor * own_limit.min(linearisation)).min(stable)
    }

    /// Each substep is one linearisation, which holds while triangles turn little in it.
    /// `scene_size` is the largest cloth's.
    fn longest_linearisation(&self, scene_size: f32) -> f32 {
        // A smaller scene plays faster under the same gravity, by the root of its scale.
        let time_scale = (scene_size / FULL_SCALE_SIZE).clamp(MIN_SCALE, 1.0).sqrt();
        let for_folds = (SUBSTEP_PER_ROOT_SPACING * self.spacing.sqrt())
            .clamp(time_scale * MIN_FOLDING_SUBSTEP, time_scale * MAX_FOLDING_SUBSTEP);
        // A swing stretches the prediction, and that false tension acts as extra inertia, in
        // proportion to h³ (h + 2 damping) over the allowance. That matters in small, stiff pieces.
        let allowance = SWING_INERTIA_ERROR * self.size.powi(3) / (NOMINAL_GRAVITY * self.wave_speed.powi(2));
        let for_swings = allowance.powf(0.25).min((allowance / (2.0 * self.damping)).cbrt());
        // Limp cloth folds as it swings, and so turns faster than a stiff card does.
        let [limp, stiff] = SWING_SUBSTEP_FACTORS;
        let factor = (stiff * self.bending_length / (STIFF_BENDING_LENGTH * self.size)).clamp(limp, stiff);
        for_folds.min((factor * for_swings).max(MIN_SWING_SUBSTEP * time_scale.sqrt()))
    }

    /// How many vertices a stretch wave crosses in a solve: the root of the matrix's condition number.
    fn reach(&self, step_size: f32) -> f32 {
        (step_size * (step_size + self.damping)).sqrt() * self.wave_speed / self.spacing
    }
}

fn max_substeps(solver: &Solver) -> u32 {
    let affordable =
        |budget: u32| (budget / (MIN_ITERATIONS_PER_SOLVE * solver.newton_iterations)).clamp(1, MAX_SUBSTEPS);
    solver.iteration_budget.map_or(MAX_SUBSTEPS, affordable)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StepBudget {
    pub substeps: u32,
    /// Of a substep, in seconds.
    pub duration: f64,
    pub max_iterations: u32,
    /// Few solves take more than this, which is at most `max_iterations`.
    pub usual_iterations: u32,
    pub tolerance: f32,
    /// The factor on `tolerance` for cloth that lies on something.
    pub contact_looseness: f32,
    /// The integrator's h, in seconds.
    step_size: f32,
    preconditioner: Preconditioner,
    is_matrix_free: bool,
}

impl StepBudget {
    pub fn new(solver: &Solver, cloths: impl Iterator<Item = ClothMetrics> + Clone) -> Self {
        let (factor, tolerance) = solver.quality.substep_factor_and_tolerance();
        let scene_size = cloths.clone().map(|cloth| cloth.size).fold(0.0, f32::max);
        let longest = cloths
            .clone()
            .map(|cloth| cloth.longest_substep(solver.integrator, factor, scene_size))
            .fold(solver.frame_time, f32::min);
        let needed = (solver.frame_time / longest - SUBSTEP_ROUNDING).ceil() as u32;
        let substeps = solver.substeps.unwrap_or(needed.clamp(1, max_substeps(solver)));
        let duration = f64::from(solver.frame_time) / f64::from(substeps);
        let step_size = match solver.integrator {
            Integrator::Bdf2 | Integrator::Sbdf2 => 2.0 / 3.0 * duration,
            Integrator::Midpoint => duration / 2.0,
            _ => duration,
        };
        let mut budget = Self {
            substeps,
            duration,
            max_iterations: 0,
            usual_iterations: 0,
            tolerance: solver.tolerance.unwrap_or(tolerance),
            contact_looseness: if solver.tolerance.is_some() { 1.0 } else { CONTACT_LOOSENESS },
            step_size: step_size as f32,
            preconditioner: solver.preconditioner,
            is_matrix_free: solver.integrator.is_matrix_free(),
        };
        let digits = |tolerance: f32| tolerance.max(1e-6).ln() / REFERENCE_TOLERANCE.ln();
        let has_contact = cloths.clone().any(|cloth| cloth.has_contact);
        let iterations = cloths.clone().map(|cloth| budget.iterations_for(&cloth)).fold(1.0, f32::max);
        // A loose tolerance shortens most solves, but not the hardest.
        let limit = solver.max_iterations.unwrap_or((iterations * digits(budget.tolerance).max(1.0)).ceil() as u32);
        let usual_tolerance = budget.tolerance * if has_contact { budget.contact_looseness } else { 1.0 };
        budget.usual_iterations = limit.min((iterations * digits(usual_tolerance)).ceil() as u32);
        // The spare iterations cost nothing until they are used, where one workgroup can take a solve's tail.
        let has_spare = solver.max_iterations.is_none()
            && !budget.is_matrix_free
            && !solver.dispatches_every_iteration()
            && has_contact
            && cloths.map(|cloth| cloth.vertex_count).all(|count| count <= MAX_SINGLE_WORKGROUP_TAIL as f32);
        budget.max_iterations = limit * if has_spare { CONTACT_ITERATION_FACTOR } else { 1 };
        budget.within_budget(solver, substeps)
    }

    /// Applies the user's `iteration_budget` to a frame of so many substeps, which may be one more than usual.
    pub fn within_budget(self, solver: &Solver, substeps: u32) -> Self {
        let solves = substeps.max(1) * solver.newton_iterations;
        let max = solver.iteration_budget.map_or(u32::MAX, |budget| (budget / solves).max(1));
        Self { max_iterations: self.max_iterations.min(max), usual_iterations: self.usual_iterations.min(max), ..self }
    }

    /// Refuses an integrator that cannot step these cloths.
    pub fn check(solver: &Solver, cloths: impl Iterator<Item = ClothMetrics> + Clone) -> Result<()> {
        cloths.clone().try_for_each(|cloth| cloth.check(solver.integrator))?;
        if solver.decomposition && cloths.clone().any(|cloth| cloth.is_rigid) {
            return Err(Error::invalid("decomposition", "splits only cloth, but there is a rigid body; switch it off"));
        }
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

    /// The budget whose substeps would err by the solver's `step_error` at this acceleration.
    pub fn adapted(
        self,
        solver: &Solver,
        cloths: impl Iterator<Item = ClothMetrics> + Clone,
        acceleration: f32,
    ) -> Self {
        let Some(error) = solver.step_error else { return self };
        let wanted = (solver.frame_time * (acceleration / (2.0 * error)).sqrt()).ceil() as u32;
        let min = if self.is_matrix_free { self.substeps } else { 1 };
        Self::new(
            &Solver {
                substeps: Some(wanted.min(MAX_ADAPTIVE_FACTOR * self.substeps).min(max_substeps(solver)).max(min)),
                ..*solver
            },
            cloths,
        )
    }

    /// The budget for a frame in which some collider would go `cfl_number` times half its radius in a
    /// substep. One linearisation cannot follow cloth round it then, and the cloth would snag.
    pub fn with_cfl_limit(
        self,
        solver: &Solver,
        cloths: impl Iterator<Item = ClothMetrics> + Clone,
        cfl_number: f64,
    ) -> Self {
        if solver.substeps.is_some() || cfl_number <= 1.0 {
            return self;
        }
        // A faster collider drags cloth harder, so the fraction of its radius per substep falls to a quarter.
        let substeps =
            (self.substeps * ((2.0 * cfl_number - 1.0).ceil() as u32).min(MAX_CFL_FACTOR)).min(max_substeps(solver));
        Self::new(&Solver { substeps: Some(substeps), ..*solver }, cloths)
    }

    /// About twice what the benchmark scenes need on average, at the reference tolerance.
    fn iterations_for(&self, cloth: &ClothMetrics) -> f32 {
        if cloth.is_rigid {
            return BODY_ITERATIONS;
        }
        let reach = cloth.reach(self.step_size);
        let expected = match self.preconditioner {
            _ if self.is_matrix_free => 0.0,
            _ if self.is_multilevel(cloth) => {
                MULTILEVEL_ITERATIONS * reach.sqrt() * cloth.anisotropy.powf(ANISOTROPY_EXPONENT)
            }
            Preconditioner::None | Preconditioner::Jacobi => JACOBI_ITERATIONS * reach,
            _ => BLOCK_JACOBI_ITERATIONS * reach,
        };
        (BASE_ITERATIONS + expected).min(MAX_ITERATIONS_PER_VERTEX * cloth.vertex_count).min(MAX_CHOSEN_ITERATIONS)
    }

    pub fn is_multilevel(&self, cloth: &ClothMetrics) -> bool {
        match self.preconditioner {
            Preconditioner::Auto => cloth.reach(self.step_size) > MULTILEVEL_REACH && !self.is_matrix_free,
            chosen => chosen == Preconditioner::Multilevel,
        }
    }

    fn stiffness_over_mass(&self, cloth: &ClothMetrics, rate: f32) -> f32 {
        self.step_size * (self.step_size + cloth.damping) * rate
    }

    /// Stiff bending fills the preconditioner, where it hides a force that would bend the cloth only gently.
    /// The floor sinks to match, or a plate would come to rest short of its place.
    pub fn min_acceleration(&self, cloth: &ClothMetrics, bending_rate: f32) -> f32 {
        MIN_ACCELERATION / (self.stiffness_over_mass(cloth, bending_rate) / STIFF_PLATE_RATIO).max(1.0).sqrt()
    }

    /// By the test of Boxerman (2003), bending stays out of the matrix while it would be stable if explicit. The one-ring
    /// approximation is too stiff for long waves, which shows only when the shortest are far past that.
    /// `rate` bounds the square of bending's highest frequency.
    pub fn bending_in_matrix(&self, cloth: &ClothMetrics, rate: f32) -> u32 {
        match self.stiffness_over_mass(cloth, rate) {
            _ if self.is_matrix_free => BENDING_EXPLICIT,
            ..=EXPLICIT_BENDING_RATIO => BENDING_EXPLICIT,
            stiffness
                if stiffness <= (NEAR_BENDING_RATIO_PER_VERTEX * cloth.vertex_count).min(MAX_NEAR_BENDING_RATIO) =>
            {
                BENDING_NEAR
            }
            _ => BENDING_FAR,
        }
    }
}
