//! The kernels of one substep, in order. It never depends on the GPU's results: a cloth whose solve
//! has ended leaves the remaining dispatches at once.

use super::KernelId::{self, *};
use super::{Integrator, Preconditioner, Solver};

/// A stage, and which of its turns it is: a colour, an evaluation or an iteration.
pub(crate) type Job = (KernelId, u32);

/// The parts of a substep that only some worlds run.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ActivePasses {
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

impl ActivePasses {
    fn includes(&self, stage: KernelId, solver: &Solver) -> bool {
        let is_implicit = !solver.integrator.is_matrix_free();
        match stage {
            InertiaScale => self.carrying,
            Sleep => solver.sleep,
            PropagateWake => solver.sleep && self.contact,
            SettleDamping => self.easing,
            SpmvContacts => self.islands || self.self_contact,
            MergeIslands => self.islands,
            SoftPenalty => self.cushions,
            Reaction => self.weighing,
            ClothPaths | ColliderPaths | RefitLeaves | RefitTop | FindContacts | Depenetrate | LinkContacts | SortContacts | AssembleContacts => self.contact,
            InelasticImpact | CcdQueue | CcdFirstPass | CcdImpactZones => self.contact,
            UpdateInternalState => self.memory,
            Corotation => self.reference,
            HingeAnglesGeneral => self.plates,
            HingeMoments => self.plates || !self.general,
            SpringForces => self.springs,
            SpmvSprings => self.far_springs && is_implicit,
            BendingLinearise => self.bending_in_matrix,
            NewtonSave | NewtonRestore => solver.newton_iterations > 1,
            Jacobi => matches!(solver.preconditioner, Preconditioner::None | Preconditioner::Jacobi),
            _ => true,
        }
    }
}

#[derive(Default)]
struct Jobs(Vec<Job>);

impl Jobs {
    fn add(&mut self, stages: &[KernelId], turn: u32) {
        self.0.extend(stages.iter().map(|&stage| (stage, turn)));
    }

    fn add_turns(&mut self, stage: KernelId, count: u32) {
        self.0.extend((0..count).map(|turn| (stage, turn)));
    }

    fn add_forces(&mut self, turn: u32) {
        self.add(&[Corotation, HingeAnglesGeneral, HingeMoments, MembraneGeneral, SpringForces, BendingLinearise], turn);
    }

    /// What an explicit integrator makes of the cloth's own forces and its weight.
    fn add_free_motion(&mut self, integrator: Integrator, needs: &ActivePasses) {
        for evaluation in 0..integrator.evaluations() {
            if integrator == Integrator::Xpbd {
                self.add_turns(Xpbd, needs.constraint_colours);
            } else {
                self.add_forces(evaluation);
            }
            self.add(&[ExplicitStage], evaluation);
        }
    }

    /// It ends with the product of the guard's probe.
    fn add_solve(&mut self, max_iterations: u32, needs: &ActivePasses) {
        self.add(&[AssembleContacts, PcgInit, MergeIslands, Jacobi], 0);
        self.add_turns(IcholFactor, needs.vertex_colours);
        // One round more than the iterations, for the warm start.
        let rounds = needs.rounds_before_finish.filter(|&rounds| rounds <= max_iterations && needs.vertex_colours == 0);
        for _ in 0..rounds.unwrap_or(max_iterations + 1) {
            self.add(&[SpmvContacts, Spmv, SpmvSprings, PcgReduce, PcgUpdate], 0);
            self.add_turns(IcholSolve, 2 * needs.vertex_colours);
        }
        self.add(if rounds.is_some() { &[PcgSingleWorkgroup] } else { &[SpmvContacts, Spmv, SpmvSprings] }, 0);
    }
}

pub(crate) fn substep(solver: &Solver, max_iterations: u32, needs: &ActivePasses) -> Vec<Job> {
    let (integrator, mut jobs) = (solver.integrator, Jobs::default());
    jobs.add(&[Sewing, InertiaScale, MoveKinematic, UpdateInternalState], 0);
    if integrator.is_matrix_free() || integrator == Integrator::Midpoint {
        jobs.add(&[BeginStages], 0);
    }
    if integrator.is_matrix_free() {
        jobs.add_free_motion(integrator, needs);
    }
    jobs.add(
        &[
            Predict, ExternalForces, SettleDamping, Pressure, LimitPenalty, PointLinePlane, Sleep, ClothPaths, ColliderPaths, RefitLeaves, RefitTop, PropagateWake, FindContacts, Depenetrate,
            SoftPenalty, VertexPair, LinkContacts, SortContacts, NewtonSave,
        ],
        0,
    );
    for iteration in 0..solver.newton_iterations {
        if iteration > 0 {
            jobs.add(&[NewtonRestore], 0);
        }
        for evaluation in (0..integrator.evaluations()).filter(|_| needs.general && !integrator.is_matrix_free()) {
            jobs.add(&[EvaluationPoint], iteration + evaluation);
            jobs.add_forces(0);
        }
        jobs.add(if needs.general { &[AssembleGeneral] } else { &[HingeAngles, HingeMoments, AssembleFused] }, 0);
        // With no contact, an explicit integrator's matrix is its own preconditioner.
        let is_diagonal =
            integrator.is_matrix_free() && !needs.contact && solver.preconditioner == Preconditioner::Auto;
        jobs.add_solve(if is_diagonal { 2 } else { max_iterations }, needs);
    }
    jobs.add(&[LineSearchSample, LineSearchApply, Advance, InelasticImpact, CcdQueue, CcdFirstPass, CcdImpactZones, Reaction], 0);
    if !needs.cloth {
        jobs.0.retain(|(stage, _)| matches!(stage, ColliderPaths | RefitLeaves | RefitTop));
    }
    jobs.add(&[IntegrateParticles], 0);
    jobs.0.retain(|&(stage, _)| needs.includes(stage, solver));
    jobs.0
}
