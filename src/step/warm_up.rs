//! Lists the kernels that a world's steps may dispatch, without touching the GPU.

use super::cloth_inputs::InputPasses;
use super::feedback::fits_single_dispatch;
use super::substep::{ActivePasses, substep};
use crate::collision::CollisionPasses;
use crate::compute::KernelId::{self, *};
use crate::compute::{BufferId, Compute, LaunchShape, Specialisation, WarmUp};
use crate::forces::ForcePasses;
use crate::objects::{Cloth, Guide, Objects, Shape};
use crate::output::OUTPUT_KERNELS;
use crate::settings::{Integrator, Preconditioner, Solver};
use crate::solver::ColourCounts;

const OUTSIDE_SUBSTEPS: [KernelId; 12] = [
    CapturePins,
    CentrePins,
    Teleport,
    DeformCollider,
    SkinColliders,
    BindSurface,
    SkinTargets,
    RefineEdges,
    Refine,
    WeldSeams,
    EditBodies,
    CaptureBodyPins,
];
const QUERIES: [KernelId; 8] =
    [Aabb, CopyVertices, Energy, EnergyGeneral, ImportVertices, ListContacts, OverwriteState, Raycast];

/// With `for_additions`, it lists the kernels of queries and of objects that the world has yet to get, too.
pub(crate) fn warm_up(objects: &Objects, compute: &Compute, settings: &Solver, for_additions: bool) -> WarmUp {
    let forces = ForcePasses::of(objects, settings);
    let is_serial = compute.dispatcher.shape() == LaunchShape::Serial;
    let mut passes = ActivePasses {
        inputs: InputPasses {
            inertia_scale: for_additions || objects.cloths.values().any(|cloth| cloth.def.inertia != 1.0),
            damping: true,
        },
        colours: ColourCounts {
            vertices: (settings.preconditioner == Preconditioner::IncompleteCholesky).into(),
            constraints: (settings.integrator == Integrator::Xpbd).into(),
        },
        implicit_bending: forces.general,
        dispatched_iterations: Some(0),
        shares_solve: compute.dispatcher.sharing_cores.is_some(),
        dispatches_contact_terms: is_serial,
        ..ActivePasses::new(objects, settings, forces)
    };
    let mut specialisations = vec![passes.specialisation(objects, settings)];
    if for_additions {
        let is_fused = settings.linearises_once();
        (passes.cloth, passes.sleep, passes.collision) =
            (true, true, CollisionPasses { bodies: passes.collision.bodies, ..CollisionPasses::ALL });
        passes.forces.fused |= is_fused;
        passes.forces.general |= !is_fused;
        passes.forces.hinges |= !is_fused;
        passes.implicit_bending |= !is_fused;
        specialisations = specialisations[0].with_any_contact().collect::<Vec<Specialisation>>();
    }
    let mut dispatches = substep(settings, 1, &passes);
    // All cloths may come to form one island.
    let vertices = objects.cloths.values().map(|cloth| cloth.vertices().len() as u32).sum();
    if for_additions || settings.dispatches_every_iteration() || !fits_single_dispatch(compute, vertices) {
        dispatches.extend(substep(settings, 1, &ActivePasses { dispatched_iterations: None, ..passes }));
    }
    let kernels = dispatches.into_iter().map(|(kernel, _)| kernel).chain(OUTSIDE_SUBSTEPS).chain(OUTPUT_KERNELS);
    let kernels = kernels.chain(QUERIES.into_iter().filter(|_| for_additions)).filter(|&kernel| {
        (passes.collision.bodies || !kernel.is_for_bodies())
            && (for_additions || has_work(kernel, objects))
            && !(kernel == PcgSingleWorkgroup && compute.truncates_loops)
    });
    let variants = kernels.flat_map(|kernel| specialisations.iter().map(move |&wanted| (kernel, wanted)));
    compute.dispatcher.warm_up(&compute.queue, variants.collect())
}

/// Whether the kernel's list has, or will have, any entry.
fn has_work(kernel: KernelId, objects: &Objects) -> bool {
    let any_cloth = |test: fn(&Cloth) -> bool| objects.cloths.values().any(test);
    match (kernel, kernel.list()) {
        (Teleport, _) => !objects.skeletons.is_empty(),
        (ExternalForces, _) => any_cloth(|cloth| !cloth.loads.forces.is_empty() || !cloth.loads.impulses.is_empty()),
        (BindSurface, _) => objects.followers().any(|(.., follower)| matches!(follower.guide, Guide::Surface(_))),
        (DeformCollider, _) => objects.colliders.values().any(|collider| matches!(collider.def.shape, Shape::Mesh(_))),
        (_, Some(BufferId::SkinnedPoints)) => objects.colliders.values().any(|collider| collider.skin.is_some()),
        (_, Some(BufferId::MotionLimits)) => {
            any_cloth(|cloth| cloth.follower.is_some() || cloth.def.tether_slack.is_some())
        }
        (_, Some(BufferId::PressureVertices)) => any_cloth(|cloth| cloth.def.pressure != 0.0),
        (RestScale, _) => any_cloth(|cloth| !cloth.rest_scales.is_empty()),
        (CentrePins, _) => objects.pins.values().any(|pin| pin.timing.is_centred),
        (_, Some(BufferId::SewnCorners)) => any_cloth(|cloth| cloth.mesh.is_sewn()),
        (SewingSupport | Stitches | WeldSeams, _) => any_cloth(|cloth| cloth.is_open),
        (_, Some(BufferId::Ropes | BufferId::RopeVertices)) => any_cloth(|cloth| cloth.mesh.is_rope()),
        (_, Some(BufferId::VertexConstraints)) => {
            objects.constraints.values().any(|constraint| !constraint.joins_vertices())
        }
        (_, Some(BufferId::PairConstraints | BufferId::TieMembers)) => {
            objects.constraints.values().any(|constraint| constraint.joins_vertices())
        }
        (_, Some(BufferId::BodyPins)) => objects.pins.values().any(|pin| pin.body.is_some()),
        (_, Some(BufferId::ParticleRefs)) => !objects.emitters.is_empty(),
        (_, Some(BufferId::EmbeddedVertices)) => !objects.render_meshes.is_empty(),
        (_, Some(BufferId::RefinedEdges | BufferId::RefinedVertices)) => objects.refined_cloths().next().is_some(),
        _ => true,
    }
}
