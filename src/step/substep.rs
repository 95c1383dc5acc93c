//! The kernels of one substep, in order. The order never depends on the GPU's results: a cloth whose solve has ended
//! leaves the remaining dispatches at once.

use super::cloth_inputs::InputPasses;
use crate::collision::CollisionPasses;
use crate::compute::KernelId::{self, *};
use crate::compute::layout::CCD_TO_THE_END;
use crate::compute::{Dispatch, Specialisation};
use crate::forces::ForcePasses;
use crate::objects::Objects;
use crate::settings::{Integrator, Preconditioner, Solver, StoppingTest};
use crate::solver::ColourCounts;
use crate::tuning::step::{LEAVES_PER_CCD_ROUND, MAX_DISPATCHED_CCD_ROUNDS, STRAIN_LIMIT_SWEEPS};

/// The parts of a substep that only some worlds run.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ActivePasses {
    /// There is cloth, or a rigid body.
    pub cloth: bool,
    /// Some cloth may sleep, or is paused.
    pub sleep: bool,
    /// Some cloth is sealed.
    pub sealed_air: bool,
    pub collision: CollisionPasses,
    /// Some mesh collider has a simplified copy.
    pub simplified_colliders: bool,
    pub forces: ForcePasses,
    pub inputs: InputPasses,
    pub colours: ColourCounts,
    /// Some cloth on the general path has bending in its matrix.
    pub implicit_bending: bool,
    /// How many PCG iterations get dispatches of their own, if one workgroup may do the rest.
    pub dispatched_iterations: Option<u32>,
    /// Whether `PcgWorkSharing` does that rest, in place of `PcgSingleWorkgroup`.
    pub shares_solve: bool,
    /// Whether `SpmvContacts` runs before each `Spmv`, which otherwise finds the contacts' terms itself.
    pub dispatches_contact_terms: bool,
    /// How many rounds of CCD after the first get dispatches of their own, before one workgroup does the rest.
    pub ccd_rounds: u32,
}

/// The early rounds may have work for much of the cloth, which in a large world is too much for one workgroup.
pub(super) fn dispatched_ccd_rounds(objects: &Objects) -> u32 {
    let leaves: usize = objects.cloths.values().map(|cloth| cloth.mesh.leaf_count()).sum();
    (leaves / LEAVES_PER_CCD_ROUND).min(MAX_DISPATCHED_CCD_ROUNDS) as u32
}

impl ActivePasses {
    /// The passes that follow from the objects alone.
    pub(super) fn new(objects: &Objects, settings: &Solver, forces: ForcePasses) -> Self {
        Self {
            cloth: !objects.cloths.is_empty() || objects.has_bodies(),
            sleep: settings.sleep || objects.cloths.values().any(|cloth| cloth.is_paused),
            sealed_air: objects.cloths.values().any(|cloth| cloth.def.sealed),
            collision: CollisionPasses::of(objects),
            forces,
            ..Self::default()
        }
    }

    pub(super) fn specialisation(&self, objects: &Objects, settings: &Solver) -> Specialisation {
        Specialisation::new([
            !objects.colliders.is_empty(),
            self.collision.between_cloths(),
            self.includes(SpmvSprings, settings),
            settings.decomposition,
            self.collision.bent_edges,
            self.sealed_air,
            self.collision.bodies,
        ])
    }

    /// A kernel that runs over a list needs no entry here: it is not dispatched while the list is empty.
    fn includes(&self, kernel: KernelId, settings: &Solver) -> bool {
        let Self { collision, forces, .. } = self;
        match kernel {
            InertiaScale => self.inputs.inertia_scale,
            SettleDamping => self.inputs.damping,
            Sleep => self.sleep,
            PropagateWake => self.sleep && collision.contact,
            ClothPaths | ColliderPaths | RefitLeaves | RefitTop | FindContacts => collision.contact,
            GenerateContacts | Depenetrate => collision.contact,
            LinkContacts | SortContacts | AssembleContacts | InelasticImpact => collision.contact,
            CcdQueue | CcdRounds => collision.contact,
            SelfCulling | SmoothTangles => collision.self_contact,
            SpmvContacts => collision.between_cloths() && self.dispatches_contact_terms,
            PcgSingleWorkgroup => !self.shares_solve,
            PcgWorkSharing => self.shares_solve,
            MergeIslands => collision.islands,
            SoftPenalty => collision.soft_colliders,
            BendEdges | BentEdgeContacts | BentRestShape => collision.bent_edges,
            Pinch => collision.pinch,
            Reaction => collision.reactions,
            HingeAngles | AssembleFused => forces.fused,
            EvaluationPoint | MembraneGeneral | AssembleGeneral => forces.general,
            HingeAnglesGeneral => forces.hinges,
            HingeMoments => forces.fused || forces.hinges,
            UpdateInternalState => forces.internal_state,
            Corotation => forces.corotation,
            SpringForces => forces.springs,
            SpmvSprings => forces.far_springs && !settings.integrator.is_matrix_free(),
            BendingLinearise => self.implicit_bending,
            NewtonSave | NewtonRestore => settings.newton_iterations > 1,
            JacobiDiagonal => matches!(settings.preconditioner, Preconditioner::None | Preconditioner::Jacobi),
            CompactRows => settings.integrator == Integrator::AdaptiveImex,
            ResidualTest => settings.stopping_test == StoppingTest::Residual,
            InitComponents | UnionComponents | CountComponents => settings.decomposition,
            SolveSmallComponents | NumberComponents => settings.decomposition,
            StickVertices | ReleaseVertices => settings.decomposition && collision.any_collider,
            SealedAir | SpmvSealedAir => self.sealed_air,
            UnionSealed => self.sealed_air && settings.decomposition,
            StrainLimit => forces.strain_limit,
            _ => collision.bodies || !kernel.is_for_bodies(),
        }
    }
}

#[derive(Default)]
struct Dispatches(Vec<Dispatch>);

impl Dispatches {
    fn add(&mut self, kernels: &[KernelId], pass_index: u32) {
        self.0.extend(kernels.iter().map(|&kernel| (kernel, pass_index)));
    }

    fn add_passes(&mut self, kernel: KernelId, count: u32) {
        self.0.extend((0..count).map(|pass_index| (kernel, pass_index)));
    }

    /// Both force paths share `HingeMoments`. The fused path's other forces come with `AssembleFused`.
    fn add_forces(&mut self, pass_index: u32) {
        self.add(&[Corotation, HingeAngles, HingeAnglesGeneral, HingeMoments], pass_index);
        self.add(&[MembraneGeneral, SpringForces, BendingLinearise], pass_index);
    }

    /// What an explicit integrator or XPBD makes of the cloth's own forces and its weight.
    fn add_explicit_stages(&mut self, integrator: Integrator, passes: &ActivePasses) {
        for evaluation in 0..integrator.evaluations() {
            if integrator == Integrator::Xpbd {
                self.add_passes(XpbdProject, passes.colours.constraints);
            } else {
                self.add_forces(evaluation);
            }
            self.add(&[ExplicitStage], evaluation);
        }
    }

    fn add_contact_detection(&mut self, passes: &ActivePasses) {
        self.add(&[ClothPaths, ColliderPaths, BodyPaths, SelfCulling, RefitLeaves, RefitTop, PropagateWake], 0);
        self.add(&[PinToBodies, FindContacts], 0);
        if passes.simplified_colliders {
            self.add(&[FindContacts], 1);
        }
        self.add(&[GenerateContacts, Pinch, Depenetrate, SmoothTangles, SoftPenalty], 0);
        self.add(&[BendEdges, BentRestShape, BentEdgeContacts], 0);
        self.add(&[VertexPair, Stitches, FindBodyContacts, LinkContacts, CoupleBodies, SortContacts], 0);
    }

    /// Half-round 1 tests the queued leaves, and each later round corrects points and tests their leaves again.
    fn add_ccd(&mut self, rounds: u32) {
        self.add(&[BodyPaths, CcdQueue, QueueBodies], 0);
        (1..2 * rounds + 2).for_each(|half_round| self.add(&[CcdRounds], half_round));
        self.add(&[CcdRounds], CCD_TO_THE_END + 2 * rounds + 2);
    }

    /// The solve ends with one more product, for the line search.
    fn add_solve(&mut self, settings: &Solver, newton_iteration: u32, max_iterations: u32, passes: &ActivePasses) {
        let colours = passes.colours.vertices;
        self.add(&[AssembleContacts, CompactRows], 0);
        self.add(&[PcgInit], newton_iteration);
        self.add(&[MergeIslands, JacobiDiagonal], 0);
        self.add_passes(IcholFactor, colours);
        self.add(&[InitComponents, UnionComponents, UnionSealed, CountComponents], 0);
        self.add(&[UnionSealed], 1);
        self.add(&[SolveSmallComponents, NumberComponents], 0);
        let has_terms = u32::from(passes.dispatches_contact_terms);
        if settings.stopping_test == StoppingTest::Residual {
            self.add(&[ResidualTest], 0);
            self.add(&[SpmvContacts, Spmv, SpmvSprings, SpmvSealedAir], has_terms);
            self.add(&[ResidualTest], 1);
        }
        let dispatched = match passes.dispatched_iterations {
            // Each component may take the whole limit, so the workgroup must always be there to finish.
            count if settings.decomposition => Some(count.unwrap_or(max_iterations)),
            count => count.filter(|&count| count <= max_iterations && !settings.dispatches_every_iteration()),
        };
        // The warm start takes one iteration more.
        for _ in 0..dispatched.unwrap_or(max_iterations + 1) {
            self.add(&[SpmvContacts, Spmv, SpmvSprings, SpmvSealedAir, PcgReduce, PcgUpdate], has_terms);
            self.add_passes(IcholSolve, 2 * colours);
            self.add(&[ResidualTest], 2);
        }
        self.add(
            if dispatched.is_some() {
                &[PcgSingleWorkgroup, PcgWorkSharing]
            } else {
                &[SpmvContacts, Spmv, SpmvSprings, SpmvSealedAir]
            },
            has_terms,
        );
        self.add(&[CompactRows], 1);
    }
}

pub(crate) fn substep(settings: &Solver, max_iterations: u32, passes: &ActivePasses) -> Vec<Dispatch> {
    let (integrator, mut all) = (settings.integrator, Dispatches::default());
    all.add(&[SewingRestShape, RestScale, InertiaScale, MoveKinematic, UpdateInternalState], 0);
    if integrator.is_matrix_free() || integrator == Integrator::Midpoint {
        all.add(&[BeginStages], 0);
    }
    if integrator.is_matrix_free() {
        all.add_explicit_stages(integrator, passes);
    }
    all.add(&[Predict, ExternalForces, RopeDrag, SettleDamping, SewingSupport, Pressure, LimitPenalty], 0);
    all.add(&[PointLinePlane, StickVertices, PredictBodies, Sleep], 0);
    all.add_contact_detection(passes);
    all.add(&[SealedAir, NewtonSave], 0);
    for iteration in 0..settings.newton_iterations {
        if iteration > 0 {
            all.add(&[NewtonRestore], 0);
        }
        for evaluation in (0..integrator.evaluations()).filter(|_| !integrator.is_matrix_free()) {
            all.add(&[EvaluationPoint], iteration + evaluation);
            all.add_forces(0);
        }
        all.add(&[AssembleGeneral, AssembleFused], 0);
        all.add(&[AssembleBodies], iteration);
        // With no contact or sealed air, an explicit integrator's matrix is its own preconditioner.
        let is_diagonal = integrator.is_matrix_free()
            && !(passes.collision.contact || passes.sealed_air)
            && settings.preconditioner == Preconditioner::Auto;
        all.add_solve(settings, iteration, if is_diagonal { 2 } else { max_iterations }, passes);
    }
    all.add(&[ReleaseVertices, LineSearchSample, BodyLineSearchSample, LineSearchApply], 0);
    all.add_passes(StrainLimit, STRAIN_LIMIT_SWEEPS + 1);
    all.add(&[ProjectTies, Advance, AdvanceBodies, InelasticImpact], 0);
    all.add_ccd(passes.ccd_rounds);
    all.add(&[FinishBodies, Reaction], 0);
    if !passes.cloth {
        // Free particles need only the colliders' BVH.
        all.0.retain(|(kernel, _)| matches!(kernel, ColliderPaths | RefitLeaves | RefitTop));
    }
    all.add(&[IntegrateParticles], 0);
    all.0.retain(|&(kernel, _)| passes.includes(kernel, settings));
    all.0
}
