//! Lists the kernels that a world's steps may dispatch, without touching the GPU.

use super::cloth_inputs::InputPasses;
use super::feedback::fits_single_workgroup;
use super::substep::{ActivePasses, substep};
use crate::compute::KernelId::{self, *};
use crate::compute::{BufferId, Compute, LaunchShape, WarmUp};
use crate::forces::ForcePasses;
use crate::objects::{Cloth, Guide, Objects, Shape};
use crate::output::OUTPUT_KERNELS;
use crate::settings::{Integrator, Preconditioner, Solver};
use crate::solver::ColourCounts;

pub(crate) fn warm_up(objects: &Objects, compute: &Compute, settings: &Solver) -> WarmUp {
    let forces = ForcePasses::of(objects, settings);
    let passes = ActivePasses {
        inputs: InputPasses {
            inertia_scale: objects.cloths.values().any(|cloth| cloth.def.inertia != 1.0),
            damping: true,
        },
        colours: ColourCounts {
            vertices: (settings.preconditioner == Preconditioner::IncompleteCholesky).into(),
            constraints: (settings.integrator == Integrator::Xpbd).into(),
        },
        implicit_bending: forces.general,
        dispatched_iterations: Some(0),
        dispatches_contact_terms: compute.dispatcher.shape() == LaunchShape::Serial,
        ..ActivePasses::new(objects, settings, forces)
    };
    let mut dispatches = substep(settings, 1, &passes);
    // All cloths may come to form one island.
    if !fits_single_workgroup(compute, objects.cloths.values().map(|cloth| cloth.vertices().len() as u32).sum()) {
        dispatches.extend(substep(settings, 1, &ActivePasses { dispatched_iterations: None, ..passes }));
    }
    let outside_substeps = [CapturePins, Teleport, DeformCollider, SkinColliders, BindSurface, SkinTargets, Refine];
    let kernels = dispatches.into_iter().map(|(kernel, _)| kernel).chain(outside_substeps).chain(OUTPUT_KERNELS);
    let kernels = kernels
        .filter(|&kernel| has_work(kernel, objects) && !(kernel == PcgSingleWorkgroup && compute.truncates_loops));
    compute.dispatcher.warm_up(kernels.collect(), passes.specialisation(objects, settings))
}

/// Whether the kernel's list has, or will have, any entry.
fn has_work(kernel: KernelId, objects: &Objects) -> bool {
    let any_cloth = |test: fn(&Cloth) -> bool| objects.cloths.values().any(test);
    match (kernel, kernel.list()) {
        (BindSurface, _) => objects.followers().any(|(.., follower)| matches!(follower.guide, Guide::Surface(_))),
        (DeformCollider, _) => objects.colliders.values().any(|collider| matches!(collider.def.shape, Shape::Mesh(_))),
        (_, Some(BufferId::SkinnedPoints)) => objects.colliders.values().any(|collider| collider.skin.is_some()),
        (_, Some(BufferId::MotionLimits)) => {
            any_cloth(|cloth| cloth.follower.is_some() || cloth.def.tether_slack.is_some())
        }
        (_, Some(BufferId::PressureVertices)) => any_cloth(|cloth| cloth.def.pressure != 0.0),
        (_, Some(BufferId::SewnCorners)) => any_cloth(|cloth| cloth.mesh.is_sewn()),
        (_, Some(BufferId::Ropes)) => any_cloth(|cloth| cloth.mesh.is_rope()),
        (_, Some(BufferId::VertexConstraints)) => {
            objects.constraints.values().any(|constraint| !constraint.joins_vertices())
        }
        (_, Some(BufferId::PairConstraints)) => {
            objects.constraints.values().any(|constraint| constraint.joins_vertices())
        }
        (_, Some(BufferId::ParticleRefs)) => !objects.emitters.is_empty(),
        (_, Some(BufferId::EmbeddedVertices)) => !objects.render_meshes.is_empty(),
        (_, Some(BufferId::RefinedVertices)) => objects.refined_cloths().next().is_some(),
        _ => true,
    }
}
