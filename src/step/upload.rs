//! Brings the GPU up to date with the changes made since the last encoder.

use std::collections::HashMap;

use glam::DVec3;

use super::cloth::Cloth;
use super::pin::{Pin, holders};
use super::wear::{Follower, Guide};
use super::{ClothDef, ClothId, World};
use crate::error::Result;
use crate::mesh::tethers;
use crate::pose::Pose;
use crate::compute::layout::{self, PinFrame, ClothSetup, ClothState};
use crate::solve::{ClothMetrics, Integrator, StepBudget, KernelId, Buffers, BufferId};

impl World {
    fn scales(&self) -> impl Iterator<Item = ClothMetrics> + Clone {
        let defs = self.cloths.iter().map(|(_, cloth)| &cloth.def);
        let touches = self.colliders.iter().next().is_some() || ClothDef::any_touch(defs);
        self.cloths.iter().map(move |(_, cloth)| ClothMetrics { touches, ..cloth.scale })
    }

    pub(super) fn current_plan(&self) -> StepBudget {
        StepBudget::new(&self.solver, self.scales())
    }

    pub(super) fn plan_for_frame(&mut self, elapsed: f64) -> Result<StepBudget> {
        self.tidings.take_in();
        let acceleration = self.tidings.acceleration.unwrap_or(glam::Vec3::from(self.gravity).length());
        let scales = self.scales();
        StepBudget::check(&self.solver, scales.clone())?;
        let plan = self.current_plan().adapted(&self.solver, scales.clone(), acceleration);
        let haste = self.colliders.iter().map(|(_, collider)| collider.haste()).fold(0.0, f64::max);
        let share = if elapsed > 0.0 { plan.duration / elapsed } else { 0.0 };
        Ok(plan.hastened(&self.solver, scales, haste * share))
    }

    pub(crate) fn flush(&mut self, encoder: &mut wgpu::CommandEncoder) {
        self.flush_with(encoder, self.current_plan());
    }

    pub(super) fn flush_with(&mut self, encoder: &mut wgpu::CommandEncoder, plan: StepBudget) {
        self.plan = plan;
        let rebuilt = std::mem::take(&mut self.tiles_outdated);
        if rebuilt {
            self.flush_tiles(encoder);
            self.flush_render_meshes(encoder);
            self.flush_regions(encoder);
            self.list_particles(encoder);
            self.contacts.tree = None;
        }
        self.flush_shapes(encoder);
        self.share_tracks();
        let restarted = self.cloths.iter().filter(|(_, cloth)| cloth.outdated.particles);
        let mut starts: HashMap<_, _> = restarted.map(|(key, cloth)| (key, self.starting_shape(cloth))).collect();
        if self.lists_outdated {
            self.mark_tied();
        }
        let mut has_changed = rebuilt || self.lists_outdated;
        let mut pins_changed = false;
        let is_guarded = matches!(self.solver.integrator, Integrator::Bdf2 | Integrator::BackwardEuler)
            && self.solver.newton_iterations == 1;
        for (key, cloth) in self.cloths.iter_mut() {
            let buffers = &mut self.buffers;
            has_changed |= cloth.outdated.pins || cloth.outdated.bending || cloth.jump.is_some();
            if cloth.outdated.pins {
                let holders = holders(self.pins.iter(), ClothId(key), cloth.mesh.rest().positions.len());
                cloth.flush_pins(encoder, buffers, &holders);
                pins_changed = true;
                self.lists_outdated |= cloth.def.tether_slack.is_some();
            }
            cloth.flush_shape(encoder, buffers, &self.plan);
            cloth.flush_setup(
                encoder,
                buffers,
                key.slot,
                cloth.setup_for(&self.plan, self.clock.substeps as u32, is_guarded),
            );
            self.methods.made_for.take_if(|_| rebuilt || cloth.outdated.bending);
            if let Some((positions, pose)) = starts.remove(&key) {
                cloth.flush_particles(encoder, buffers, key.slot, &positions, &pose);
            }
            cloth.outdated = Default::default();
        }
        if std::mem::take(&mut self.lists_outdated) || rebuilt {
            self.flush_lists(encoder);
            self.flush_constraints(encoder);
        }
        self.restart_particles(encoder);
        self.last_surroundings.take_if(|_| has_changed);
        if self.flush_jumps(encoder) || pins_changed {
            self.write_anchors(encoder);
            self.record_alone(encoder, KernelId::CapturePins);
        }
        if rebuilt {
            self.buffers.uploader.trim();
        }
    }

    fn flush_tiles(&mut self, encoder: &mut wgpu::CommandEncoder) {
        self.buffers.fit_allotments(encoder);
        let mut tiles = Vec::new();
        for (key, cloth) in self.cloths.iter_mut() {
            let first = tiles.len() as u32;
            tiles.extend(cloth.tables().tiles(key.slot));
            cloth.listed_tiles = first..tiles.len() as u32;
        }
        self.buffers.replace(encoder, BufferId::Tiles, &tiles);
        self.schedule.tile_count = tiles.len() as u32;
        self.schedule.cloth_count = self.cloths.slots().len() as u32;
        self.buffers.fit(encoder, BufferId::Cloths, self.schedule.cloth_count);
        for (slot, _) in (0..).zip(self.cloths.slots()).filter(|(_, cloth)| cloth.is_none()) {
            self.buffers.clear(encoder, BufferId::Cloths, &(slot..slot + 1));
        }
    }

    pub(super) fn write_anchors(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let pin_frames: Vec<_> = self.pins.slots().map(|pin| pin.map_or_else(PinFrame::default, Pin::anchor)).collect();
        self.buffers.replace(encoder, BufferId::PinFrames, &pin_frames);
    }
}

impl Cloth {
    fn flush_pins(&mut self, encoder: &mut wgpu::CommandEncoder, buffers: &mut Buffers, holders: &[u32]) {
        buffers.write(encoder, BufferId::Rows, self.at.tiles.start, &self.tables().rows(holders, &self.mass_areas));
        let is_clamped = |triangle: &[u32; 3]| triangle.iter().all(|&vertex| holders[vertex as usize] != 0);
        let clamped: Vec<bool> = self.mesh.rest().triangles.iter().map(is_clamped).collect();
        self.outdated.bending |= clamped != self.clamped;
        self.clamped = clamped;
        if self.def.tether_slack.is_some() {
            self.tethers = tethers(self.mesh.rest(), |vertex| holders[vertex] != 0);
        }
    }

    fn flush_shape(&mut self, encoder: &mut wgpu::CommandEncoder, buffers: &mut Buffers, plan: &StepBudget) {
        let (at, tables) = (&self.at, self.tables());
        if self.outdated.topology {
            buffers.write(encoder, BufferId::Blocks, at.corners.start, &tables.blocks());
            buffers.write(encoder, BufferId::Aggregates, at.tiles.start, &tables.nodes());
            buffers.write(encoder, BufferId::Outputs, at.outputs.start, &tables.outputs(&self.def.pose));
        }
        if self.outdated.particles {
            buffers.clear(encoder, BufferId::InternalState, &self.internal_state);
        }
        if self.outdated.bending || self.outdated.particles {
            buffers.clear(encoder, BufferId::HingeState, &at.hinges);
        }
        let stand_in = |rate: f32| plan.bending_in_matrix(&self.scale, rate / self.def.fabric.density);
        let wanted = stand_in(self.bending_rate_by_density);
        if self.outdated.bending || ![layout::BENDING_EXPLICIT, self.stand_in].contains(&wanted) {
            let bending = self.bending();
            let stand_in = stand_in(bending.rate_by_density).max(layout::BENDING_NEAR);
            let (corners, far_entries) = tables.couplings(&bending, stand_in == layout::BENDING_NEAR);
            buffers.write(encoder, BufferId::Corners, at.corners.start, &corners);
            buffers.write(encoder, BufferId::FarEntries, at.hinges.start, &far_entries);
            buffers.write(encoder, BufferId::Hinges, at.hinges.start, &tables.hinges(&bending));
            (self.bending_rate_by_density, self.stand_in) = (bending.rate_by_density, stand_in);
        }
    }

    /// `is_guarded` says that the solve is one linearisation at the prediction, which `audit` can judge.
    fn setup_for(&self, plan: &StepBudget, substep: u32, is_guarded: bool) -> ClothSetup {
        let fabric = &self.def.fabric;
        let is_audited = is_guarded
            && self.def.model == crate::Model::Continuum
            && self.material().has_plates()
            && fabric.curves() == [None; 4];
        let bending_rate = self.bending_rate_by_density / fabric.density;
        ClothSetup {
            membrane: if is_audited { fabric.membrane_moduli() } else { [0.0; 4] },
            first_vertex: self.at.first_vertex(),
            vertex_count: self.mesh.rest().positions.len() as u32,
            first_aggregate: self.at.first_aggregate(),
            multilevel: plan.is_multilevel(&self.scale).into(),
            first_output: self.at.outputs.start,
            output_count: self.at.outputs.len() as u32,
            restart_at: if self.outdated.particles { substep } else { self.setup.restart_at },
            bending_in_matrix: plan.bending_in_matrix(&self.scale, bending_rate),
            min_acceleration: plan.min_acceleration(&self.scale, bending_rate),
            sleep_speed: self.sleep_speed(),
            density: fabric.density,
            damping: fabric.damping,
            clearance: fabric.thickness / 2.0,
            friction: fabric.friction,
            layers: self.def.layers,
            mask: self.def.mask,
            first_region: self.first_region.filter(|_| is_audited).unwrap_or(layout::NONE),
            is_oriented: self.is_oriented.into(),
            ..self.setup
        }
    }

    fn flush_setup(&mut self, encoder: &mut wgpu::CommandEncoder, buffers: &mut Buffers, slot: u32, setup: ClothSetup) {
        if setup != self.setup || self.outdated.particles {
            buffers.write(encoder, BufferId::Cloths, slot, &[setup]);
        }
        self.setup = setup;
    }

    fn flush_particles(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        slot: u32,
        positions: &[DVec3],
        pose: &Pose,
    ) {
        let spin = self.def.angular_velocity.map(f32::to_radians);
        let (particles, origin) = self.tables().particles(positions, pose, self.def.velocity, spin);
        buffers.write(encoder, BufferId::Particles, self.at.tiles.start, &particles);
        let state = ClothState { origin, ..ClothState::default() };
        buffers.write(encoder, BufferId::Cloths, slot, &[layout::Cloth { setup: self.setup, state }]);
        // A skin has started it where its skeleton has jumped to.
        self.jump.take_if(|_| matches!(self.follower, Some(Follower { guide: Guide::Skin(..), .. })));
    }
}
