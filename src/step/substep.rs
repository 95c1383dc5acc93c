//! The kernels of one substep, in order. It never depends on the GPU's results: a cloth whose solve
//! has ended leaves the remaining dispatches at once.

use super::Stage::{self, *};
use super::{Integrator, Preconditioner, Solver};

/// A stage, and which of its turns it is: a colour, an evaluation or an iteration.
pub(crate) type Job = (Stage, u32);

/// The parts of a substep that only some worlds run.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Needs {
    pub cloth: bool,
    pub contact: bool,
    pub self_contact: bool,
    /// Some cloths can touch each other.
    pub islands: bool,
    pub cushions: bool,
    pub weighing: bool,
    pub carrying: bool,
    pub easing: bool,
    /// Forces come from the general kernels of `shaders/method`, and not from `assemble` itself.
    pub general: bool,
    pub memory: bool,
    pub reference: bool,
    pub plates: bool,
    pub springs: bool,
    /// Some springs join vertices that share no edge.
    pub far_springs: bool,
    pub bending_in_matrix: bool,
    /// Of vertices, and of XPBD's constraints.
    pub vertex_colours: u32,
    pub constraint_colours: u32,
    /// How many rounds of a solve get dispatches of their own, if `finish` may do the rest.
    pub rounds_before_finish: Option<u32>,
}

impl Needs {
    fn includes(&self, stage: Stage, solver: &Solver) -> bool {
        let is_implicit = !solver.integrator.is_matrix_free();
        match stage {
            Carry => self.carrying,
            Rouse => solver.sleep,
            Spread => solver.sleep && self.contact,
            Ease => self.easing,
            Push => self.islands || self.self_contact,
            Join => self.islands,
            Cushion => self.cushions,
            Weigh => self.weighing,
            Place | Pose | Refit | Crown | Detect | Rescue | Enlist | Gather | Fold => self.contact,
            Land | Stray | Verify | Resolve => self.contact,
            Remember => self.memory,
            Align => self.reference,
            Flex => self.plates,
            HingeMoments => self.plates || !self.general,
            Tense => self.springs,
            Pull => self.far_springs && is_implicit,
            Reflex => self.bending_in_matrix,
            Keep | Rewind => solver.newton_iterations > 1,
            Simplify => matches!(solver.preconditioner, Preconditioner::None | Preconditioner::Jacobi),
            _ => true,
        }
    }
}

#[derive(Default)]
struct Jobs(Vec<Job>);

impl Jobs {
    fn add(&mut self, stages: &[Stage], turn: u32) {
        self.0.extend(stages.iter().map(|&stage| (stage, turn)));
    }

    fn add_turns(&mut self, stage: Stage, count: u32) {
        self.0.extend((0..count).map(|turn| (stage, turn)));
    }

    fn add_forces(&mut self, turn: u32) {
        self.add(&[Align, Flex, HingeMoments, Respond, Tense, Reflex], turn);
    }

    /// What an explicit integrator makes of the cloth's own forces and its weight.
    fn add_free_motion(&mut self, integrator: Integrator, needs: &Needs) {
        for evaluation in 0..integrator.evaluations() {
            if integrator == Integrator::Xpbd {
                self.add_turns(Project, needs.constraint_colours);
            } else {
                self.add_forces(evaluation);
            }
            self.add(&[Tally], evaluation);
        }
    }

    /// It ends with the product of the guard's probe.
    fn add_solve(&mut self, max_iterations: u32, needs: &Needs) {
        self.add(&[Fold, Begin, Join, Simplify], 0);
        self.add_turns(Factor, needs.vertex_colours);
        // One round more than the iterations, for the warm start.
        let rounds = needs.rounds_before_finish.filter(|&rounds| rounds <= max_iterations && needs.vertex_colours == 0);
        for _ in 0..rounds.unwrap_or(max_iterations + 1) {
            self.add(&[Push, Product, Pull, Reduce, Update], 0);
            self.add_turns(Sweep, 2 * needs.vertex_colours);
        }
        self.add(if rounds.is_some() { &[Finish] } else { &[Push, Product, Pull] }, 0);
    }
}

pub(crate) fn substep(solver: &Solver, max_iterations: u32, needs: &Needs) -> Vec<Job> {
    let (integrator, mut jobs) = (solver.integrator, Jobs::default());
    jobs.add(&[Stitch, Carry, Lead, Remember], 0);
    if integrator.is_matrix_free() || integrator == Integrator::Midpoint {
        jobs.add(&[Open], 0);
    }
    if integrator.is_matrix_free() {
        jobs.add_free_motion(integrator, needs);
    }
    jobs.add(
        &[
            Predict, Load, Ease, Inflate, Restrain, Rail, Rouse, Place, Pose, Refit, Crown, Spread, Detect, Rescue,
            Cushion, Tie, Enlist, Gather, Keep,
        ],
        0,
    );
    for iteration in 0..solver.newton_iterations {
        if iteration > 0 {
            jobs.add(&[Rewind], 0);
        }
        for evaluation in (0..integrator.evaluations()).filter(|_| needs.general && !integrator.is_matrix_free()) {
            jobs.add(&[Choose], iteration + evaluation);
            jobs.add_forces(0);
        }
        jobs.add(if needs.general { &[Complete] } else { &[HingeAngles, HingeMoments, Assemble] }, 0);
        // With no contact, an explicit integrator's matrix is its own preconditioner.
        let is_diagonal =
            integrator.is_matrix_free() && !needs.contact && solver.preconditioner == Preconditioner::Auto;
        jobs.add_solve(if is_diagonal { 2 } else { max_iterations }, needs);
    }
    jobs.add(&[Audit, Conclude, Advance, Land, Stray, Verify, Resolve, Weigh], 0);
    if !needs.cloth {
        jobs.0.retain(|(stage, _)| matches!(stage, Pose | Refit | Crown));
    }
    jobs.add(&[Fly], 0);
    jobs.0.retain(|&(stage, _)| needs.includes(stage, solver));
    jobs.0
}
