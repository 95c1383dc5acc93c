//! What the simulation costs, and how well it is going.

use std::time::Duration;

use super::{ClothId, World};
use crate::error::Result;
use crate::gpu::{Readback, Timer};
use crate::solve::{KernelId, BufferId, layout};

/// One cloth's energy, and how its solves have gone. Counts run from its start or the last reset, and wrap at 2³².
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// Conjugate gradient iterations.
    pub iterations: u32,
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
}

/// One kernel's share of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct KernelTime {
    /// Its WGSL file's name. Kernels differ between releases.
    pub name: &'static str,
    /// How often it was dispatched.
    pub dispatches: u32,
    /// On the device, in all.
    pub time: Duration,
}

impl World {
    /// The work and memory that the world asks of the device.
    pub fn workload(&self) -> Workload {
        let is_adapting = self.solver.step_error.is_some() && self.clock.substeps > 0;
        let plan = if is_adapting { self.plan } else { self.current_plan() };
        Workload {
            substeps: plan.substeps,
            max_iterations: plan.max_iterations,
            tolerance: plan.tolerance,
            dispatches: self.schedule.dispatches,
            gpu_bytes: self.buffers.bytes() + self.schedule.bytes(),
        }
    }

    /// Reads back a cloth's energy, and how its solves have gone.
    pub fn read_statistics(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        cloth: ClothId,
    ) -> Result<Readback<Statistics>> {
        self.cloths.get(cloth.0)?;
        self.flush(encoder);
        let answers =
            self.ask(encoder, KernelId::Energy, self.cloths.get(cloth.0)?.listed_tiles.clone(), Default::default());
        if self.has_trials() {
            self.record_alone(encoder, KernelId::EnergyGeneral);
        }
        let record = BufferId::Cloths.bytes(&(cloth.0.slot..cloth.0.slot + 1));
        let sources = [(self.buffers.buffer(BufferId::Cloths), record), (self.buffers.buffer(BufferId::Results), answers)];
        Ok(Readback::gather(&self.device, encoder, &sources, |parts| {
            let state = bytemuck::pod_read_unaligned::<layout::Cloth>(parts[0]).state;
            let answers: Vec<layout::QueryResult> = bytemuck::pod_collect_to_vec(parts[1]);
            let energy = |kind: usize| answers.iter().map(|answer| f64::from(answer.first[kind])).sum::<f64>() as f32;
            Statistics {
                iterations: state.total_iterations,
                unconverged_steps: state.unconverged_steps,
                failed_steps: state.failed_steps,
                residual: state.relative_residual,
                kinetic_energy: energy(0),
                gravitational_energy: energy(1),
                elastic_energy: energy(2),
            }
        }))
    }

    /// A [`World::step`] that times each kernel. It needs the device feature `TIMESTAMP_QUERY`, and
    /// is slower than a plain step, because each dispatch gets a pass of its own. wgpu's Metal
    /// backend takes about 2,000 passes in one submission.
    pub fn profile_step(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        elapsed: f32,
    ) -> Result<Readback<Vec<KernelTime>>> {
        self.schedule.timer = Some(Timer::new(&self.device)?);
        let stepped = self.step(encoder, elapsed);
        let timer = self.schedule.timer.take().expect("a step leaves the timer in place");
        stepped?;
        let tick_seconds = f64::from(self.queue.get_timestamp_period()) * 1e-9;
        Ok(timer.read(encoder, move |passes| {
            let mut kernels: Vec<KernelTime> = Vec::new();
            for (name, ticks) in passes {
                let time = Duration::from_secs_f64(ticks as f64 * tick_seconds);
                match kernels.iter_mut().find(|kernel| kernel.name == name) {
                    Some(kernel) => (kernel.dispatches, kernel.time) = (kernel.dispatches + 1, kernel.time + time),
                    None => kernels.push(KernelTime { name, dispatches: 1, time }),
                }
            }
            kernels
        }))
    }
}
