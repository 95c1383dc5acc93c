//! Stepping, and what it costs.

use super::parts::World;
use crate::compute::WarmUp;
use crate::error::Result;
use crate::gpu::{Readback, Timer};
use crate::output::{KernelTime, Workload, profile};
use crate::step::{Clock, StepKind, warm_up};

impl World {
    /// Records the work that moves the world on by `elapsed` seconds, and returns. When the encoder
    /// has run, the vertex buffers show the new time.
    ///
    /// Any frame time will do. The simulation takes fixed substeps, and the output is interpolated
    /// between them; [`Solver::max_catch_up`](crate::Solver::max_catch_up) caps a long frame.
    /// A step of 0 only brings the vertex buffers up to date.
    pub fn step(&mut self, encoder: &mut wgpu::CommandEncoder, elapsed: f32) -> Result<()> {
        let (stepper, mut parts) = self.split();
        stepper.step(encoder, &mut parts, elapsed, StepKind::Plain)
    }

    /// A [`World::step`] in which the time stands still and all cloth is dragged towards rest. A
    /// second of them before the first frame lets cloth start as it would hang.
    pub fn settle(&mut self, encoder: &mut wgpu::CommandEncoder, elapsed: f32) -> Result<()> {
        let (stepper, mut parts) = self.split();
        stepper.step(encoder, &mut parts, elapsed, StepKind::Settling)
    }

    /// A [`World::step`] with the drag of [`World::settle`], for when only the shape at rest matters.
    pub fn step_damped(&mut self, encoder: &mut wgpu::CommandEncoder, elapsed: f32) -> Result<()> {
        let (stepper, mut parts) = self.split();
        stepper.step(encoder, &mut parts, elapsed, StepKind::Damped)
    }

    /// The part of a frame of `elapsed` seconds that the next step would simulate.
    #[cfg(feature = "scene")]
    pub(crate) fn simulated_span(&self, elapsed: f32) -> Result<f64> {
        Clock::clone(self.stepper.clock()).begin_frame(self.stepper.settings(), elapsed)
    }

    /// The kernels that the world may need and that are not yet compiled. Without this, each kernel compiles inside
    /// the first call that needs it, which stalls that call.
    ///
    /// It covers queries, and every cloth, collider, pin, constraint, character and emitter that is added later. Only a
    /// later change of integrator or preconditioner, a first cloth with springs, sealed air or another model, or a first
    /// rigid body, needs more.
    pub fn warm_up(&self) -> WarmUp {
        warm_up(&self.objects, &self.compute, self.stepper.settings(), true)
    }

    /// As [`World::warm_up`], but only for stepping the objects that the world holds now. That is quicker.
    pub fn warm_up_as_is(&self) -> WarmUp {
        warm_up(&self.objects, &self.compute, self.stepper.settings(), false)
    }

    /// The time that the cloth shows, in seconds since the start or the last reset.
    pub fn time(&self) -> f64 {
        self.stepper.clock().time
    }

    /// Puts all that is in the world back where it was added, and the time back to zero.
    /// Fabrics, gravity, air and the solver stay as they were last set.
    pub fn reset(&mut self) {
        self.stepper.restart(self.solver(), Clock::default());
        self.objects.restart();
        self.systems.collision.reset();
    }

    /// The work and memory that the world asks of the device.
    pub fn workload(&self) -> Workload {
        self.stepper.workload(&self.objects, &self.compute)
    }

    /// A [`World::step`] that times each kernel. It needs the device feature `TIMESTAMP_QUERY`, and
    /// is slower than a plain step, because each dispatch gets a pass of its own. wgpu's Metal
    /// backend takes about 2,000 passes in one submission.
    pub fn profile_step(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        elapsed: f32,
    ) -> Result<Readback<Vec<KernelTime>>> {
        self.compute.dispatcher.timer = Some(Timer::new(&self.compute.device)?);
        let stepped = self.step(encoder, elapsed);
        let timer = self.compute.dispatcher.timer.take().expect("a step leaves the timer in place");
        stepped.map(|()| profile::read(encoder, &self.compute.queue, timer))
    }
}
