//! What a user may choose about the solver.

use crate::error::{Error, Result, check_range};

pub(crate) const MAX_SUBSTEPS: u32 = 4096;
const MAX_ITERATIONS: u32 = 2000;

/// How a world is stepped. The defaults need no tuning: what is `None` is chosen from the cloths.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solver {
    /// The span, in seconds, that `substeps` divides into the fixed steps that are simulated.
    /// 1/60 by default. Frames of any length are stepped at this pace.
    pub frame_time: f32,
    /// The most time that one call to [`World::step`](crate::World::step) simulates, in seconds;
    /// after a longer hitch the cloth loses the rest. 0.1 by default, and never under `frame_time`.
    ///
    /// Catching up makes the next frame slower. So unless this is raised, such a hitch is simulated as one
    /// `frame_time`, and so are measured frames of over three `frame_time`s that follow one another.
    pub max_catch_up: f32,
    /// Fixed steps in each `frame_time`.
    pub substeps: Option<u32>,
    /// A solve stops when its residual is this share of its solution, both in the energy norm, or as `stopping_test`
    /// says. The default is looser for cloth that lies on something.
    pub tolerance: Option<f32>,
    /// The most conjugate gradient iterations in one solve. Too few make cloth sluggish, not unstable.
    pub max_iterations: Option<u32>,
    /// The time integrator.
    pub integrator: Integrator,
    /// The conjugate gradient's preconditioner.
    pub preconditioner: Preconditioner,
    /// How many contacts there is room for at first. The room grows by itself when it is half full.
    pub contact_capacity: Option<u32>,
    /// How often a fully implicit integrator linearises and solves in each substep; 1 by default.
    pub newton_iterations: u32,
    /// Whether Newton's later iterations keep the first one's Jacobian. False by default.
    pub simplified_newton: bool,
    /// Whether a solve starts from the last one's answer. True by default.
    pub warm_start: bool,
    /// Chooses the substeps frame by frame, so that one of first order would err by about this
    /// many metres. The measure reaches the CPU a frame or two late, so a run repeats only if the host's timing does.
    pub step_error: Option<f32>,
    /// What the substeps and the tolerance are chosen for, where they are not given.
    pub quality: Quality,
    /// A hard limit on the iterations in one call to [`World::step`](crate::World::step), from 4 up. It
    /// takes fewer substeps too, and catches up no time. Too few make cloth sluggish, but never unstable or crossed.
    pub iteration_budget: Option<u32>,
    /// Whether cloth that has come to rest stops being simulated until it is disturbed. True by default.
    pub sleep: bool,
    /// Whether each solve is split into the connected components of its matrix, as by Boxerman (2003). Each stops when it
    /// has converged, and vertices that friction holds on a collider are left out. False by default.
    pub decomposition: bool,
    /// What `tolerance` measures.
    pub stopping_test: StoppingTest,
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
            newton_iterations: 1,
            simplified_newton: false,
            warm_start: true,
            step_error: None,
            quality: Quality::default(),
            iteration_budget: None,
            sleep: true,
            decomposition: false,
            stopping_test: StoppingTest::default(),
        }
    }
}

impl Solver {
    /// Whether a substep is one linearisation at the predicted position, as the fused force kernel and the energy
    /// line search assume.
    pub(crate) fn linearises_once(&self) -> bool {
        matches!(self.integrator, Integrator::Bdf2 | Integrator::BackwardEuler) && self.newton_iterations == 1
    }

    /// Whether an iteration has kernels that `solver/pcg/single_workgroup` lacks.
    pub(crate) fn dispatches_every_iteration(&self) -> bool {
        self.preconditioner == Preconditioner::IncompleteCholesky || self.stopping_test == StoppingTest::Residual
    }

    pub(crate) fn check(&self) -> Result<()> {
        check_range("frame_time", self.frame_time, 1e-5, 10.0, "s")?;
        check_range("max_catch_up", self.max_catch_up, 0.0, 10.0, "s")?;
        check_range("substeps", self.substeps.unwrap_or(1), 1, MAX_SUBSTEPS, "")?;
        check_range("contact_capacity", self.contact_capacity.unwrap_or(1), 1, u32::MAX, "")?;
        check_range("newton_iterations", self.newton_iterations, 1, 32, "")?;
        check_range("step_error", self.step_error.unwrap_or(1.0), 1e-9, 1.0, "m")?;
        if self.newton_iterations > 1 && !self.integrator.is_fully_implicit() {
            let cause = "is for an implicit equation, which only bdf2, backward-euler and midpoint have; leave it at 1";
            return Err(Error::invalid("newton_iterations", cause));
        }
        if self.simplified_newton && self.newton_iterations == 1 {
            return Err(Error::invalid(
                "simplified_newton",
                "changes Newton's later iterations; raise `newton_iterations` too",
            ));
        }
        if self.step_error.is_some() && self.substeps.is_some() {
            return Err(Error::invalid(
                "step_error",
                "chooses the substeps, so it cannot go with `substeps`; remove one",
            ));
        }
        if let Some(budget) = self.iteration_budget {
            let solves = (self.substeps.unwrap_or(1) + 1) * self.newton_iterations;
            check_range("iteration_budget", budget, solves.max(4), u32::MAX, "")?;
            if self.integrator.is_matrix_free() {
                let cause = "would take away substeps that this integrator needs; use an implicit one";
                return Err(Error::invalid("iteration_budget", cause));
            }
        }
        let conflicts = [
            ("an `iteration_budget`", self.iteration_budget.is_some()),
            ("the incomplete-cholesky preconditioner", self.preconditioner == Preconditioner::IncompleteCholesky),
            ("the residual `stopping_test`", self.stopping_test == StoppingTest::Residual),
        ];
        if let Some((other, _)) = conflicts.iter().find(|(_, is_set)| self.decomposition && *is_set) {
            let cause =
                format!("takes as many iterations as its components need, so it cannot go with {other}; remove one");
            return Err(Error::invalid("decomposition", cause));
        }
        check_range("tolerance", self.tolerance.unwrap_or(0.0), 0.0, 1.0, "")?;
        check_range("max_iterations", self.max_iterations.unwrap_or(1), 1, MAX_ITERATIONS, "")
    }
}

/// When a linear solve has converged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StoppingTest {
    /// The error beside the change of velocity, in the energy norm.
    #[default]
    Energy,
    /// The test of Etzmuß (2002): ‖b - A v‖ ≤ `tolerance` ‖b‖, for the new velocity v. It is also the test of Newton's
    /// method, whose iterations solve nothing once it holds from the start.
    Residual,
}

impl StoppingTest {
    /// Every stopping test, with the name that scene files use.
    pub const NAMES: &[(&str, Self)] = &[("energy", Self::Energy), ("residual", Self::Residual)];
}

/// How much work is spent on accuracy. Cloth is as stable, and as free of crossings, at each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quality {
    /// Longer substeps and looser solves, for previews and distant cloth.
    Draft,
    /// Motion within a few centimetres of the exact one.
    #[default]
    Default,
    /// Short substeps and tight solves.
    Film,
}

impl Quality {
    /// Every quality, with the name that scene files use.
    pub const NAMES: &[(&str, Self)] = &[("draft", Self::Draft), ("default", Self::Default), ("film", Self::Film)];

    /// The quality's substep, as a multiple of the default's, and its tolerance.
    pub(crate) fn substep_factor_and_tolerance(self) -> (f32, f32) {
        match self {
            Self::Draft => (1.6, 0.1),
            Self::Default => (1.0, 0.03),
            Self::Film => (0.4, 0.01),
        }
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
    /// The implicit midpoint rule: second order, with no damping of its own, so stiff cloth rings.
    Midpoint,
    /// The split of Etzmuß (2002): a constant Laplacian is implicit, and the rest of the forces explicit.
    ImexEuler,
    /// [`Integrator::ImexEuler`]'s split, to second order.
    Sbdf2,
    /// The split of Boxerman (2003): each spring or strain is explicit while that is stable, and else implicit.
    AdaptiveImex,
    /// Forward Euler. It gains energy, so it needs a fabric with damping.
    ExplicitEuler,
    /// The velocity first, then the position with the new velocity.
    SymplecticEuler,
    /// Velocity Verlet: explicit, and second order without damping.
    Verlet,
    /// The classical Runge-Kutta method of fourth order.
    Rk4,
    /// Extended position-based dynamics: one Gauss-Seidel sweep in each of many small substeps.
    Xpbd,
}

impl Integrator {
    pub(crate) fn is_fully_implicit(self) -> bool {
        matches!(self, Self::Bdf2 | Self::BackwardEuler | Self::Midpoint)
    }

    /// Whether it finds the substep's motion before the solve, which is then left with contact alone.
    pub(crate) fn is_matrix_free(self) -> bool {
        matches!(self, Self::ExplicitEuler | Self::SymplecticEuler | Self::Verlet | Self::Rk4 | Self::Xpbd)
    }

    /// Every integrator, with the name that scene files use.
    pub const NAMES: &[(&str, Self)] = &[
        ("bdf2", Self::Bdf2),
        ("backward-euler", Self::BackwardEuler),
        ("midpoint", Self::Midpoint),
        ("imex-euler", Self::ImexEuler),
        ("sbdf2", Self::Sbdf2),
        ("adaptive-imex", Self::AdaptiveImex),
        ("explicit-euler", Self::ExplicitEuler),
        ("symplectic-euler", Self::SymplecticEuler),
        ("verlet", Self::Verlet),
        ("rk4", Self::Rk4),
        ("xpbd", Self::Xpbd),
    ];
}

/// What speeds up the conjugate gradient.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preconditioner {
    /// Block Jacobi for a cloth that is soft or coarse enough to converge at once, else multilevel.
    #[default]
    Auto,
    /// Plain conjugate gradients.
    None,
    /// The inverse of the matrix's diagonal.
    Jacobi,
    /// A block factorisation with no fill that changes only the diagonal, swept by colours.
    IncompleteCholesky,
    /// The inverse of each vertex's own 3×3 block.
    BlockJacobi,
    /// Block Jacobi on the vertices and on patches of 16, 64, 256 and so on, added up.
    Multilevel,
}

impl Preconditioner {
    /// Every preconditioner, with the name that scene files use.
    pub const NAMES: &[(&str, Self)] = &[
        ("auto", Self::Auto),
        ("none", Self::None),
        ("jacobi", Self::Jacobi),
        ("block-jacobi", Self::BlockJacobi),
        ("incomplete-cholesky", Self::IncompleteCholesky),
        ("multilevel", Self::Multilevel),
    ];
}
