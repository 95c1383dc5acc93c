//! What a user may choose about the solver.

use crate::error::{Result, check_range};

pub(super) const MAX_SUBSTEPS: u32 = 4096;
pub(super) const MAX_ITERATIONS: u32 = 2000;

/// How a world is stepped. The defaults need no tuning: what is `None` is chosen from the cloths.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solver {
    /// The span, in seconds, that `substeps` divides into the fixed steps that are simulated.
    /// 1/60 by default. Frames of any length are stepped at this pace.
    pub frame_time: f32,
    /// The most time that one call to [`World::step`](crate::World::step) simulates, in seconds;
    /// after a longer hitch the cloth loses the rest. 0.1 by default, and never under `frame_time`.
    pub max_catch_up: f32,
    /// Fixed steps in each `frame_time`.
    pub substeps: Option<u32>,
    /// A solve stops when its residual is this share of its solution, both in the energy norm.
    pub tolerance: Option<f32>,
    /// The most conjugate gradient iterations in one solve. Too few make cloth sluggish, not unstable.
    pub max_iterations: Option<u32>,
    /// The time integrator.
    pub integrator: Integrator,
    /// The conjugate gradient's preconditioner.
    pub preconditioner: Preconditioner,
    /// How many contacts there is room for at first. The room grows by itself when it is half full.
    pub contact_capacity: Option<u32>,
}

impl Default for Solver {
    fn default() -> Self {
        Self {
            frame_time: 1.0 / 60.0,
            max_catch_up: 0.1,
            substeps: None,
            tolerance: None,
            max_iterations: None,
            integrator: Integrator::default(),
            preconditioner: Preconditioner::default(),
            contact_capacity: None,
        }
    }
}

impl Solver {
    /// How much of a frame is simulated, in seconds.
    pub(crate) fn simulated_span(&self, elapsed: f32) -> Result<f64> {
        check_range("elapsed", elapsed, 0.0, f32::INFINITY, "s")?;
        Ok(elapsed.min(self.max_catch_up.max(self.frame_time)).into())
    }

    pub(crate) fn check(&self) -> Result<()> {
        check_range("frame_time", self.frame_time, 1e-5, 10.0, "s")?;
        check_range("max_catch_up", self.max_catch_up, 0.0, 10.0, "s")?;
        check_range("substeps", self.substeps.unwrap_or(1), 1, MAX_SUBSTEPS, "")?;
        check_range("contact_capacity", self.contact_capacity.unwrap_or(1), 1, u32::MAX, "")?;
        check_range("tolerance", self.tolerance.unwrap_or(0.0), 0.0, 1.0, "")?;
        check_range("max_iterations", self.max_iterations.unwrap_or(1), 1, MAX_ITERATIONS, "")
    }
}

/// How the equations of motion are stepped through time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Integrator {
    /// The second-order backward differentiation formula, which keeps a swing alive.
    #[default]
    Bdf2,
    /// First order. It damps all motion, and the more so with fewer substeps.
    BackwardEuler,
}

impl Integrator {
    /// Every integrator, with the name that scene files use.
    pub const NAMES: &[(&str, Self)] = &[("bdf2", Self::Bdf2), ("backward-euler", Self::BackwardEuler)];
}

/// What speeds up the conjugate gradient.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preconditioner {
    /// Block Jacobi for a cloth that is soft or coarse enough to converge at once, else multilevel.
    #[default]
    Auto,
    /// The inverse of each vertex's own 3×3 block.
    BlockJacobi,
    /// Block Jacobi on the vertices and on patches of 16, 64, 256 and so on, added up.
    Multilevel,
}

impl Preconditioner {
    /// Every preconditioner, with the name that scene files use.
    pub const NAMES: &[(&str, Self)] =
        &[("auto", Self::Auto), ("block-jacobi", Self::BlockJacobi), ("multilevel", Self::Multilevel)];
}
