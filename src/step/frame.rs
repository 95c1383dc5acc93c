//! Recording a frame.

use glam::{DVec3, Vec3};

use super::World;
use super::track::{MAX_FRAMES_AHEAD, placement};
use crate::contact::TreeSizes;
use crate::error::Result;
use crate::pose::Pose;
use crate::compute::layout::{SplitPose, SubstepUniforms};
use crate::solve::{ActivePasses, Preconditioner, KernelId, BufferId, Specialisation, substep};

/// As in `shaders/solve/air.wgsl`, in metres.
const GUST_PERIOD: f64 = 64.0;
/// Keeps one frame's command buffer to a size that drivers take.
const MAX_FRAME_DISPATCHES: u64 = 2_000_000;

impl World {
    /// Records the work that moves the world on by `elapsed` seconds, and returns. When the encoder
    /// has run, the vertex buffers show the new time.
    ///
    /// Any frame time will do. The simulation takes fixed substeps, and the output is interpolated
    /// between them; [`Solver::max_catch_up`](crate::Solver::max_catch_up) caps a long frame.
    /// A step of 0 only brings the vertex buffers up to date.
    pub fn step(&mut self, encoder: &mut wgpu::CommandEncoder, elapsed: f32) -> Result<()> {
        let (substeps, needs) = self.begin_frame(encoder, elapsed)?;
        let substeps = if (needs.cloth && !self.tidings.is_all_asleep) || self.emitters.iter().next().is_some() {
            substeps
        } else {
            0
        };
        let jobs = substep(&self.solver, self.plan.max_iterations, &needs);
        let stages = (0..substeps).flat_map(|index| jobs.iter().map(move |&job| (job, index)));
        self.schedule.record(encoder, &self.buffers, stages);
        if needs.contact && substeps > 0 {
            self.contacts.room.watch(encoder, &self.buffers);
        }
        if needs.cloth && substeps > 0 {
            self.ask_for_tidings(encoder);
        }
        self.publish(encoder);
        self.refine(encoder, substeps);
        Ok(())
    }

    /// Shows the state as it is, moving nothing.
    pub(super) fn publish(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let stages = [KernelId::DisplayTargets, KernelId::WriteVertices, KernelId::RopeFrames, KernelId::Embed, KernelId::WriteParticleVertices];
        self.record_with(encoder, &stages, self.frame_constants());
        self.emitters.iter_mut().for_each(|(_, emitter)| emitter.published = true);
        self.cloths.iter_mut().for_each(|(_, cloth)| cloth.published = true);
        self.riders.iter_mut().for_each(|(_, rider)| rider.published = true);
    }

    /// Lays refined surfaces over the colliders, as they are at the shown time.
    fn refine(&mut self, encoder: &mut wgpu::CommandEncoder, substeps: u32) {
        if !self.contacts.cores.is_empty() {
            let constants = self.with_tree(self.frame_constants());
            let interpolated = (1.0 - constants.lead / substeps.max(1) as f32).max(0.0);
            let stages = [KernelId::ColliderPaths, KernelId::RefitLeaves, KernelId::RefitTop, KernelId::Refine];
            self.record_with(encoder, &stages, SubstepUniforms { duration: 0.0, progress: [interpolated; 2], ..constants });
        }
    }

    /// Records a stage that is no part of a substep.
    pub(super) fn record_alone(&mut self, encoder: &mut wgpu::CommandEncoder, stage: KernelId) {
        self.record_with(encoder, &[stage], self.frame_constants());
    }

    pub(super) fn record_with(&mut self, encoder: &mut wgpu::CommandEncoder, stages: &[KernelId], constants: SubstepUniforms) {
        self.schedule.write_steps(encoder, &mut self.buffers, [constants].into_iter());
        self.schedule.record(encoder, &self.buffers, stages.iter().map(|&stage| ((stage, 0), 0)));
    }

    /// Uploads all that the frame's substeps read, and returns how many there are, and what they need.
    pub(crate) fn begin_frame(&mut self, encoder: &mut wgpu::CommandEncoder, elapsed: f32) -> Result<(u32, ActivePasses)> {
        let elapsed = self.solver.simulated_span(elapsed)?;
        self.share_tracks();
        let plan = self.plan_for_frame(elapsed)?;
        let mut clock = self.clock;
        let substeps = clock.advance(elapsed, plan.duration);
        let plan = plan.within_budget(&self.solver, substeps);
        let a_round = if self.solver.preconditioner == Preconditioner::IncompleteCholesky { 16 } else { 4 };
        if u64::from(substeps) * u64::from(self.solver.newton_iterations) * a_round * u64::from(plan.max_iterations + 8)
            > MAX_FRAME_DISPATCHES
        {
            return Err(crate::Error::TooLarge(format!(
                "a frame of {substeps} substeps of {} iterations is over the limit of {MAX_FRAME_DISPATCHES} dispatches; \
                 use fewer of either, or shorter frames",
                plan.max_iterations
            )));
        }
        let binds = self.activate_followers(encoder)?;
        self.flush_with(encoder, plan);
        let mut needs = self.flush_methods(encoder, self.needs())?;
        needs.rounds_before_finish = self.rounds_before_finish();
        let far_springs = needs.far_springs && !self.solver.integrator.is_matrix_free();
        let has_colliders = self.colliders.iter().next().is_some();
        self.schedule.variant = Specialisation::new(has_colliders, needs.self_contact || needs.islands, far_springs);

        let frames_ahead = (substeps > 0).then(|| clock.lead / elapsed);
        self.pins.iter_mut().for_each(|(_, pin)| pin.track.advance(frames_ahead));
        self.colliders.iter_mut().for_each(|(_, collider)| collider.track.advance(frames_ahead));
        self.skeletons.iter_mut().for_each(|(_, skeleton)| skeleton.advance(frames_ahead));
        self.write_anchors(encoder);
        self.advance_constraints(encoder, frames_ahead);
        self.advance_emitters(encoder, frames_ahead);
        if self.contacts.tree.is_none() {
            self.make_cores(encoder);
        }
        self.write_colliders(encoder);

        if self.colliders.iter().any(|(_, collider)| collider.deformation.is_live) {
            let frames_ahead = frames_ahead.map_or(-1.0, |ahead| ahead.clamp(0.0, MAX_FRAMES_AHEAD) as f32);
            self.schedule.item_count = self.contacts.shape_arena.end();
            self.record_with(encoder, &[KernelId::DeformCollider], SubstepUniforms { frames_ahead, ..SubstepUniforms::default() });
        }
        if elapsed > 0.0 {
            self.write_loads(encoder, (f64::from(substeps) * plan.duration) as f32);
        }

        let mut wake_all = substeps > 0 && self.wake_all();
        let mut shared = SubstepUniforms { colour_count: needs.vertex_colours, ..self.frame_constants() };
        if needs.contact {
            self.flush_contact(encoder);
            shared = self.with_tree(shared);
        } else {
            self.forget_last_contacts(encoder);
        }
        self.aim_guides(encoder, binds.then_some(shared));
        if substeps > 0 {
            self.write_drives(encoder, f64::from(substeps) * plan.duration, &mut needs);
        }
        if needs.weighing && substeps > 0 {
            self.begin_weighing(encoder, f64::from(substeps) * plan.duration);
        }

        let part = self.gust_placement().part;
        let period = DVec3::splat(GUST_PERIOD);
        let steps = (0..substeps).map(|index| {
            clock.gust_offset =
                (clock.gust_offset + Vec3::from(shared.wind).as_dvec3() * plan.duration).rem_euclid(period);
            let step = SubstepUniforms {
                gust_offset: (clock.gust_offset + Vec3::from(part).as_dvec3()).as_vec3().into(),
                progress: [index, index + 1].map(|done| done as f32 / substeps as f32),
                index: clock.substeps as u32,
                wake_all: std::mem::take(&mut wake_all).into(),
                needs_inside_test: std::mem::take(&mut self.contacts.needs_inside_test).into(),
                ..shared
            };
            let growth = plan.duration / clock.duration;
            (clock.substeps, clock.duration) = (clock.substeps + 1, plan.duration);
            self.solver.integrator.coefficients(step, growth)
        });
        self.schedule.write_steps(encoder, &mut self.buffers, steps);
        self.clock = clock;
        Ok((substeps, needs))
    }

    /// Skins colliders, and finds the guides. Given the tree's constants, it first binds new ones to their surfaces.
    pub(super) fn aim_guides(&mut self, encoder: &mut wgpu::CommandEncoder, binding: Option<SubstepUniforms>) {
        self.write_stances(encoder);
        if let Some(constants) = binding {
            let stages = [KernelId::SkinColliders, KernelId::ColliderPaths, KernelId::RefitLeaves, KernelId::RefitTop, KernelId::BindSurface, KernelId::SkinTargets];
            self.record_with(encoder, &stages, SubstepUniforms { duration: 0.0, ..constants });
        } else if self.buffers.list_length(BufferId::SkinnedPoints) + self.buffers.list_length(BufferId::MotionLimits) > 0 {
            self.record_with(encoder, &[KernelId::SkinColliders, KernelId::SkinTargets], SubstepUniforms::default());
        }
    }

    fn gust_placement(&self) -> SplitPose {
        placement(&Pose::at_f64(self.gust_origin.unwrap_or_default().into()))
    }

    fn with_tree(&self, constants: SubstepUniforms) -> SubstepUniforms {
        let TreeSizes { cloth_points, points: point_count, cloth_leaves, leaves: leaf_count } = self.schedule.tree;
        let contact_capacity = self.contacts.room.capacity();
        SubstepUniforms { contact_capacity, cloth_points, point_count, cloth_leaves, leaf_count, ..constants }
    }

    pub(super) fn frame_constants(&self) -> SubstepUniforms {
        SubstepUniforms {
            gravity: self.gravity,
            gust_origin: self.gust_placement().whole,
            duration: self.plan.duration as f32,
            wind: self.air.wind,
            air_density: self.air.density,
            gust_speed: self.air.gust * Vec3::from(self.air.wind).length(),
            warm_start: self.solver.warm_start.into(),
            is_simplified_newton: self.solver.simplified_newton.into(),
            is_jacobi: (self.solver.preconditioner == Preconditioner::Jacobi).into(),
            collider_count: (self.colliders.iter().count() + self.contacts.cores.len()) as u32,
            cloth_count: self.schedule.cloth_count,
            max_iterations: self.plan.max_iterations,
            tolerance: self.plan.tolerance,
            lead: self.clock.lead_in_substeps(),
            ..SubstepUniforms::default()
        }
    }
}
