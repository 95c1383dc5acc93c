//! The state of time stepping: settings, budget, clock, sleep, and what has been uploaded.

use std::ops::Range;

use glam::Vec3;

use super::budget::StepBudget;
use super::clock::Clock;
use super::feedback::Feedback;
use super::systems::{Parts, Systems};
use super::upload::Uploads;
use crate::compute::layout::{ClothState, SplitPose, SubstepUniforms};
use crate::compute::{Buffers, Compute, KernelId};
use crate::constraints::pins;
use crate::error::Result;
use crate::handle::ClothId;
use crate::objects::{Change, Objects, split_pose};
use crate::output::Workload;
use crate::pose::Pose;
use crate::settings::{Preconditioner, Solver, StoppingTest};

pub(crate) struct Stepper {
    pub(super) settings: Solver,
    /// As of the last upload.
    pub(super) budget: StepBudget,
    pub(super) clock: Clock,
    pub(super) feedback: Feedback,
    pub(super) uploads: Uploads,
    /// Something has changed since the last substep, which sleeping cloth would not notice.
    pub(super) wakes_all: bool,
}

impl Default for Stepper {
    fn default() -> Self {
        let settings = Solver::default();
        Self {
            settings,
            budget: StepBudget::new(&settings, std::iter::empty()),
            clock: Clock::default(),
            feedback: Feedback::default(),
            uploads: Uploads::default(),
            wakes_all: true,
        }
    }
}

impl Stepper {
    pub fn settings(&self) -> &Solver {
        &self.settings
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Whether the next substep wakes all cloth, for the changes up to the last upload.
    pub fn wakes_all(&self) -> bool {
        self.wakes_all
    }

    pub fn set_settings(&mut self, settings: Solver, objects: &mut Objects) -> Result<()> {
        settings.check().and(StepBudget::check(&settings, objects.metrics()))?;
        let before = std::mem::replace(&mut self.settings, settings);
        let method = |settings: &Solver| {
            (settings.integrator, settings.preconditioner, settings.newton_iterations > 1, settings.decomposition)
        };
        objects.changes.record_if(before != settings, Change::Settings);
        objects.changes.record_if(method(&before) != method(&settings), Change::Method);
        objects.changes.record_if(before.sleep && !settings.sleep, Change::SleepDisabled);
        Ok(())
    }

    /// Goes on from another time, with other settings, forgetting what the GPU has reported.
    pub fn restart(&mut self, settings: Solver, clock: Clock) {
        (self.settings, self.clock, self.feedback) = (settings, clock, Feedback::default());
    }

    /// Overwrites an uploaded cloth's solver state with a snapshot's, whose sleep timer then runs on.
    pub fn restore_state(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        id: ClothId,
        state: ClothState,
        has_history: bool,
    ) {
        let restart_at = self.restored_history(has_history);
        let cloth = self.uploads.cloth(id);
        cloth.setup.restart_at = restart_at;
        cloth.upload_state(encoder, buffers, id, state);
    }

    /// The substep that has no history, for a cloth or body from a snapshot. That one is not woken.
    pub fn restored_history(&mut self, has_history: bool) -> u32 {
        self.wakes_all = false;
        (self.clock.substeps as u32).wrapping_sub(has_history.into())
    }

    /// An uploaded cloth's entries in the list of all tiles.
    pub fn tiles(&mut self, cloth: ClothId) -> Range<u32> {
        self.uploads.cloth(cloth).tiles.clone()
    }

    /// Tells the systems what has changed, and uploads nothing yet.
    pub fn note_changes(&mut self, objects: &mut Objects, systems: &mut Systems) {
        self.uploads.note_changes(objects, systems);
    }

    /// Brings the GPU up to date, outside a step.
    pub fn upload(&mut self, encoder: &mut wgpu::CommandEncoder, parts: &mut Parts<'_>) -> Result<()> {
        self.upload_with(encoder, parts, StepBudget::new(&self.settings, parts.objects.metrics()))
    }

    /// As [`Stepper::upload`], with the tables of the solver's methods.
    pub fn upload_with_methods(&mut self, encoder: &mut wgpu::CommandEncoder, parts: &mut Parts<'_>) -> Result<()> {
        self.upload(encoder, parts)?;
        parts.systems.solver.upload(encoder, parts.objects, parts.compute, &self.settings).map(drop)
    }

    pub(super) fn upload_with(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        parts: &mut Parts<'_>,
        budget: StepBudget,
    ) -> Result<()> {
        let uploaded = self.uploads.upload(encoder, parts, &self.settings, &budget, self.clock.substeps as u32)?;
        self.budget = budget;
        self.wakes_all |= uploaded.wakes_all;
        if uploaded.has_woken {
            self.feedback.invalidate_sleep();
        }
        if uploaded.pins_changed {
            let uniforms = self.uniforms(parts);
            pins::upload_frames(encoder, parts.objects, parts.compute, uniforms.lead);
            parts.compute.run(encoder, &[KernelId::CapturePins], uniforms);
        }
        if !uploaded.body_kernels.is_empty() {
            let uniforms = self.uniforms(parts);
            parts.compute.run(encoder, &uploaded.body_kernels, uniforms);
        }
        Ok(())
    }

    /// Fills the vertex buffers from the state as it is, moving nothing.
    pub fn write_output(&self, encoder: &mut wgpu::CommandEncoder, parts: &mut Parts<'_>) {
        let uniforms = self.uniforms(parts);
        parts.systems.output.write(encoder, parts.objects, parts.compute, uniforms);
        parts
            .objects
            .colliders
            .values_mut()
            .flat_map(|collider| &mut collider.body)
            .for_each(|body| body.is_shown = true);
    }

    /// The uniforms that all substeps of a frame share.
    pub fn uniforms(&self, Parts { objects, systems, compute }: &Parts<'_>) -> SubstepUniforms {
        let air = &objects.environment.air;
        let tests_residual = self.settings.stopping_test == StoppingTest::Residual;
        SubstepUniforms {
            gravity: objects.environment.gravity,
            gust_origin: scene_origin(objects).integer,
            duration: self.budget.duration as f32,
            wind: air.wind,
            air_density: air.density,
            gust_speed: air.gust * Vec3::from(air.wind).length(),
            warm_start: self.settings.warm_start.into(),
            is_simplified_newton: self.settings.simplified_newton.into(),
            is_jacobi: (self.settings.preconditioner == Preconditioner::Jacobi).into(),
            collider_count: systems.collision.collider_count(objects),
            cloth_count: compute.cloth_count(),
            body_pin_count: systems.bodies.pin_count(),
            max_iterations: self.budget.max_iterations,
            tolerance: if tests_residual { 0.0 } else { self.budget.tolerance },
            residual_tolerance: self.budget.tolerance,
            contact_looseness: self.budget.contact_looseness,
            lead: self.clock.lead_in_substeps(),
            ..SubstepUniforms::default()
        }
    }

    pub fn workload(&self, objects: &Objects, compute: &Compute) -> Workload {
        let is_adapting = self.settings.step_error.is_some() && self.clock.substeps > 0;
        let budget = if is_adapting { self.budget } else { StepBudget::new(&self.settings, objects.metrics()) };
        Workload {
            substeps: budget.substeps,
            max_iterations: budget.max_iterations,
            tolerance: budget.tolerance,
            dispatches: compute.dispatcher.dispatch_count(),
            gpu_bytes: compute.buffers.bytes() + compute.dispatcher.bytes(),
            compiled_kernels: compute.dispatcher.pipeline_count(),
        }
    }
}

pub(super) fn scene_origin(objects: &Objects) -> SplitPose {
    split_pose(&Pose::at_f64(objects.environment.origin.unwrap_or_default().into()))
}
