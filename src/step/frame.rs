//! Records one frame: its uploads, its substeps and its output.

use glam::{DVec3, Vec3};

use super::budget::StepBudget;
use super::stepper::{Stepper, scene_origin};
use super::substep::{ActivePasses, dispatched_ccd_rounds, substep};
use super::systems::Parts;
use super::{cloth_inputs, sleep};
use crate::character::Character;
use crate::compute::KernelId::{ColliderPaths, Refine, RefineEdges, RefitLeaves, RefitTop};
use crate::compute::layout::{BENDING_EXPLICIT, SubstepUniforms};
use crate::constraints::{entries, pins};
use crate::error::{Error, Result};
use crate::forces::{external, rest_scale};
use crate::handle::ClothId;
use crate::objects::{Collider, Objects};
use crate::particles::emitters;
use crate::settings::Preconditioner;
use crate::tuning::shared::GUST_PERIOD;

/// Keeps one frame's command buffer to a size that drivers take.
const MAX_FRAME_DISPATCHES: u64 = 2_000_000;

/// A frame whose inputs have been uploaded.
pub(crate) struct Frame {
    pub substeps: u32,
    pub passes: ActivePasses,
    /// The uniforms of the last substep, if there is any.
    last_substep: Option<SubstepUniforms>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum StepKind {
    Plain,
    /// All cloth is dragged towards rest.
    Damped,
    /// The same, and the time stands still.
    Settling,
}

impl Stepper {
    pub fn step(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        parts: &mut Parts<'_>,
        elapsed: f32,
        kind: StepKind,
    ) -> Result<()> {
        let time = self.clock.time;
        let frame = self.begin_frame(encoder, parts, elapsed, kind)?;
        if kind == StepKind::Settling {
            self.clock.time = time;
        }
        self.end_frame(encoder, parts, &frame);
        parts.compute.buffers.check()
    }

    /// Uploads all that the frame's substeps read.
    pub fn begin_frame(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        parts: &mut Parts<'_>,
        elapsed: f32,
        kind: StepKind,
    ) -> Result<Frame> {
        let mut clock = self.clock;
        let elapsed = clock.begin_frame(&self.settings, elapsed)?;
        parts.objects.time_pins(self.clock.time, if kind == StepKind::Settling { 0.0 } else { elapsed });
        parts.objects.inherit_motions();
        parts.objects.weld_sewn_garments();
        let budget = self.frame_budget(parts.objects, elapsed)?;
        let substeps = clock.advance(elapsed, budget.duration);
        let budget = budget.within_budget(&self.settings, substeps);
        self.check_dispatch_count(substeps, &budget)?;

        let mut passes = self.upload_all(encoder, parts, budget)?;

        // Only the device can fail from here on, so the world may now change.
        let unbound = parts.objects.activate_followers()?;
        for cloth in &unbound {
            Character::unbind(encoder, parts.objects.cloths.get(cloth.0)?, &mut parts.compute.buffers);
        }
        if !parts.objects.changes.is_empty() {
            passes = self.upload_all(encoder, parts, budget)?;
        }
        advance_objects(encoder, parts, (substeps > 0).then(|| clock.lead / elapsed));

        let mut shared = SubstepUniforms { colour_count: passes.colours.vertices, ..self.uniforms(parts) };
        let Parts { objects, systems, compute } = parts;
        let seconds = f64::from(substeps) * budget.duration;
        if elapsed > 0.0 {
            external::upload(encoder, objects, &mut compute.buffers, seconds as f32);
        }
        if passes.collision.contact {
            systems.collision.upload_surfaces(encoder, objects, compute, shared.gust_origin);
            shared = systems.collision.with_sizes(shared, compute);
        } else {
            systems.collision.skip_frame(encoder, &mut compute.buffers);
        }
        Character::skin(encoder, objects, compute, (!unbound.is_empty()).then_some(shared));
        if substeps > 0 {
            let wakes_all = std::mem::take(&mut self.wakes_all)
                || kind == StepKind::Settling
                || sleep::disturbs_all(objects, &compute.buffers);
            if wakes_all || sleep::disturbs_some(objects) {
                self.feedback.invalidate_sleep();
            }
            (shared.wake_all, shared.needs_inside_test) =
                (wakes_all.into(), systems.collision.take_inside_test().into());
            rest_scale::advance(encoder, objects, &mut compute.buffers);
            passes.inputs = cloth_inputs::upload(
                encoder,
                objects,
                &mut compute.buffers,
                &mut self.uploads,
                seconds,
                kind != StepKind::Plain,
            );
            if passes.collision.reactions {
                systems.collision.begin_reactions(encoder, objects, &mut compute.buffers, seconds);
            }
        }
        self.clock = clock;
        let last_substep = self.upload_substeps(encoder, parts, shared, substeps);
        Ok(Frame { substeps, passes, last_substep })
    }

    /// Records the substeps, unless all cloth sleeps, and then the output.
    pub fn end_frame(&mut self, encoder: &mut wgpu::CommandEncoder, parts: &mut Parts<'_>, frame: &Frame) {
        let Parts { objects, systems, compute } = parts;
        let is_moving = (frame.passes.cloth && !self.feedback.is_all_asleep) || !objects.emitters.is_empty();
        let substeps = if is_moving { frame.substeps } else { 0 };
        let dispatches = substep(&self.settings, self.budget.max_iterations, &frame.passes);
        compute.dispatcher.record(encoder, &mut compute.buffers, &dispatches, substeps);
        if let Some(last) = frame.last_substep.filter(|_| is_moving) {
            systems.collision.end_frame(encoder, objects, compute, last);
            if frame.passes.cloth {
                self.feedback.request(encoder, compute, self.budget.duration as f32);
            }
        }
        self.write_output(encoder, parts);
        if parts.systems.collision.has_proxies() {
            self.refine(encoder, parts, substeps);
        }
    }

    fn frame_budget(&mut self, objects: &Objects, elapsed: f64) -> Result<StepBudget> {
        self.feedback.poll();
        self.feedback.check()?;
        let acceleration = self.feedback.acceleration.unwrap_or(Vec3::from(objects.environment.gravity).length());
        let (settings, metrics) = (&self.settings, objects.metrics());
        StepBudget::check(settings, metrics.clone())?;
        let budget = StepBudget::new(settings, metrics.clone()).adapted(settings, metrics.clone(), acceleration);
        let cfl_per_frame = objects.colliders.values().map(Collider::cfl_number).fold(0.0, f64::max);
        let frames_per_substep = if elapsed > 0.0 { budget.duration / elapsed } else { 0.0 };
        Ok(budget.with_cfl_limit(settings, metrics, cfl_per_frame * frames_per_substep))
    }

    fn check_dispatch_count(&self, substeps: u32, budget: &StepBudget) -> Result<()> {
        let per_iteration = if self.settings.preconditioner == Preconditioner::IncompleteCholesky { 16 } else { 4 };
        let solves = u64::from(substeps) * u64::from(self.settings.newton_iterations);
        if solves * per_iteration * u64::from(budget.max_iterations + 8) > MAX_FRAME_DISPATCHES {
            return Err(Error::TooLarge(format!(
                "a frame of {substeps} substeps of {} iterations is over the limit of {MAX_FRAME_DISPATCHES} dispatches; \
                 use fewer of either, or shorter frames",
                budget.max_iterations
            )));
        }
        Ok(())
    }

    /// Uploads all changes, with the tables of the methods in use and the BVH, and chooses the kernels.
    fn upload_all(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        parts: &mut Parts<'_>,
        budget: StepBudget,
    ) -> Result<ActivePasses> {
        self.upload_with(encoder, parts, budget)?;
        let Parts { objects, systems, compute } = parts;
        let forces = systems.forces.upload(encoder, objects, &mut compute.buffers, &self.settings)?;
        let mut setups = objects.cloths.iter().map(|(key, _)| self.uploads.cloth(ClothId(key)).setup);
        let mut passes = ActivePasses {
            implicit_bending: forces.general
                && setups.any(|setup| setup.is_general != 0 && setup.bending_in_matrix != BENDING_EXPLICIT),
            colours: systems.solver.upload(encoder, objects, compute, &self.settings)?,
            dispatched_iterations: self.feedback.dispatched_iterations(objects, compute, &self.budget),
            shares_solve: compute.dispatcher.sharing_cores.is_some(),
            dispatches_contact_terms: self.feedback.dispatches_contact_terms(compute),
            ccd_rounds: dispatched_ccd_rounds(objects),
            ..ActivePasses::new(objects, &self.settings, forces)
        };
        if passes.collision.contact {
            systems.collision.upload_bvh(
                encoder,
                objects,
                compute,
                self.settings.contact_capacity,
                systems.bodies.pin_count(),
            )?;
            passes.simplified_colliders = systems.collision.has_simplified_colliders();
        }
        compute.dispatcher.specialisation = passes.specialisation(objects, &self.settings);
        Ok(passes)
    }

    /// Uploads each substep's uniforms, and returns the last. The one-off flags of `shared` go to the first only.
    fn upload_substeps(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        parts: &mut Parts<'_>,
        mut shared: SubstepUniforms,
        count: u32,
    ) -> Option<SubstepUniforms> {
        let (clock, duration) = (&mut self.clock, self.budget.duration);
        let origin_fraction = Vec3::from(scene_origin(parts.objects).fraction).as_dvec3();
        let mut last = None;
        let substeps = (0..count).map(|index| {
            let blown = clock.gust_offset + Vec3::from(shared.wind).as_dvec3() * duration;
            clock.gust_offset = blown.rem_euclid(DVec3::splat(GUST_PERIOD));
            let uniforms = SubstepUniforms {
                gust_offset: (clock.gust_offset + origin_fraction).as_vec3().into(),
                progress: [index, index + 1].map(|done| done as f32 / count as f32),
                index: clock.substeps as u32,
                wake_all: std::mem::take(&mut shared.wake_all),
                needs_inside_test: std::mem::take(&mut shared.needs_inside_test),
                ..shared
            };
            let growth = duration / clock.duration;
            (clock.substeps, clock.duration) = (clock.substeps + 1, duration);
            *last.insert(self.settings.integrator.coefficients(uniforms, growth))
        });
        parts.compute.dispatcher.write_uniforms(encoder, &mut parts.compute.buffers, substeps);
        last
    }

    /// Lays refined surfaces over the colliders, as those are at the time shown.
    fn refine(&self, encoder: &mut wgpu::CommandEncoder, parts: &mut Parts<'_>, substeps: u32) {
        let uniforms = parts.systems.collision.with_sizes(self.uniforms(parts), parts.compute);
        let progress = (1.0 - uniforms.lead / substeps.max(1) as f32).max(0.0);
        let passes = [(ColliderPaths, 0), (RefitLeaves, 0), (RefitTop, 0), (RefineEdges, 0), (Refine, 0), (Refine, 1)];
        parts.compute.run_passes(
            encoder,
            &passes,
            SubstepUniforms { duration: 0.0, progress: [progress; 2], ..uniforms },
        );
    }
}

/// Moves on all that the host moves, and uploads that motion. The substeps end `frames_ahead` past the frame.
fn advance_objects(
    encoder: &mut wgpu::CommandEncoder,
    Parts { objects, systems, compute }: &mut Parts<'_>,
    frames_ahead: Option<f64>,
) {
    objects.advance_motions(frames_ahead);
    // Pins that took hold were centred with the upload, so the lead plays no part.
    pins::upload_frames(encoder, objects, compute, 0.0);
    entries::upload_motions(encoder, objects, &mut compute.buffers);
    emitters::upload(encoder, objects, &mut compute.buffers);
    systems.collision.upload_colliders(encoder, objects, compute, frames_ahead);
}
