//! What the simulation costs, and how well it is going.

use std::ops::Range;

use super::query::run_query;
use crate::compute::layout::{self, SubstepUniforms};
use crate::compute::{BufferId, Compute, KernelId};
use crate::gpu::Readback;
use crate::handle::ClothId;

/// One cloth's energy, and how its solves have gone. Counts run from its start or the last reset, and wrap at 2³².
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// Conjugate gradient iterations.
    pub iterations: u32,
    /// Linear solves that took any iteration. A substep has at most one for each of its Newton iterations.
    pub solves: u32,
    /// The cloth's rows that sparse matrix-vector products have multiplied, a row being one vertex's: the RV count of
    /// Boxerman (2003). It does not wrap.
    pub multiplied_rows: u64,
    /// Substeps whose solve ran out of iterations before it met the tolerance.
    pub unconverged_steps: u32,
    /// Substeps whose numbers overflowed. In each the cloth was stopped where it was.
    pub failed_steps: u32,
    /// The last solve's residual, in the terms of [`Solver::tolerance`](crate::Solver::tolerance).
    pub residual: f32,
    /// In joules.
    pub kinetic_energy: f32,
    /// In joules, counted from the world's origin.
    pub gravitational_energy: f32,
    /// Of stretch, shear and bending, in joules. Bending's is from the last substep's moments,
    /// viscous part included, so it is missing just after a restore.
    pub elastic_energy: f32,
}

/// What a world asks of the device. The CPU knows it without any read-back.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Workload {
    /// Substeps in each [`Solver::frame_time`](crate::Solver::frame_time), as set or as chosen.
    pub substeps: u32,
    /// The most iterations in a solve, as set or as chosen.
    pub max_iterations: u32,
    /// The solves' tolerance, as set or as chosen.
    pub tolerance: f32,
    /// Dispatches recorded since the world was made.
    pub dispatches: u64,
    /// The size of the buffers that the world holds, in bytes.
    pub gpu_bytes: u64,
    /// The kernels that have been compiled for the world so far.
    pub compiled_kernels: usize,
}

/// `has_evaluations` says that the general force path holds the cloth's elastic energy.
pub(crate) fn read(
    encoder: &mut wgpu::CommandEncoder,
    compute: &mut Compute,
    cloth: ClothId,
    tiles: Range<u32>,
    has_evaluations: bool,
    uniforms: SubstepUniforms,
) -> Readback<Statistics> {
    let kernels = &[KernelId::Energy, KernelId::EnergyGeneral][..1 + usize::from(has_evaluations)];
    let results = run_query(encoder, compute, kernels, tiles, Default::default(), uniforms);
    let slot = cloth.0.slot..cloth.0.slot + 1;
    let sources =
        [compute.buffers.source(BufferId::Cloths, &slot), compute.buffers.source(BufferId::Results, &results)];
    Readback::gather(&compute.device, encoder, &sources, |parts| {
        let state = bytemuck::pod_read_unaligned::<layout::Cloth>(parts[0]).state;
        let results: Vec<layout::QueryResult> = bytemuck::pod_collect_to_vec(parts[1]);
        let energy = |kind: usize| results.iter().map(|result| f64::from(result.first[kind])).sum::<f64>() as f32;
        Statistics {
            iterations: state.total_iterations,
            solves: state.solves,
            multiplied_rows: bytemuck::cast(state.multiplied_rows),
            unconverged_steps: state.unconverged_steps,
            failed_steps: state.failed_steps,
            residual: state.relative_residual,
            kinetic_energy: energy(0),
            gravitational_energy: energy(1),
            elastic_energy: energy(2),
        }
    })
}
