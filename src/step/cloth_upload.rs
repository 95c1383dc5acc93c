//! Uploads one cloth's own records, and remembers what the GPU has of them.

use std::mem::offset_of;
use std::ops::Range;

use super::budget::StepBudget;
use super::stale::StaleCloth;
use crate::compute::layout::{self, BENDING_EXPLICIT, BENDING_NEAR, ClothInputs, ClothSetup, ClothState, NONE};
use crate::compute::{Allocation, BufferId, Buffers};
use crate::elements::membrane_material;
use crate::fabric::Model;
use crate::forces::is_general;
use crate::handle::ClothId;
use crate::objects::{Cloth, Objects};
use crate::settings::Solver;
use crate::solver::preconditioner::multilevel;
use crate::tuning::step::SLEEP_SPEED;

/// What a cloth's setup record depends on, besides the cloth.
pub(super) struct SetupInputs<'a> {
    pub settings: &'a Solver,
    pub budget: &'a StepBudget,
    pub next_substep: u32,
    pub first_region: Option<u32>,
    /// Some if a constraint joins its vertices to others: true if that also orients it.
    pub joined: Option<bool>,
}

#[derive(Default)]
pub(super) struct UploadedCloth {
    /// Its entries in the list of all tiles.
    pub tiles: Range<u32>,
    pub setup: ClothSetup,
    /// Whether its particles are those of a garment's open panels.
    pub is_open: bool,
    /// The triangles whose vertices are all pinned.
    clamped: Vec<bool>,
    /// A bound on the square of the highest bending frequency, times the density.
    bending_rate_by_density: f32,
    /// Which approximation of bending's Jacobian the corners and far entries hold.
    bending_approximation: u32,
}

impl UploadedCloth {
    /// Returns whether the clamped triangles have changed, which changes bending.
    pub fn upload_pins(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        cloth: &Cloth,
        pin_tags: &[u32],
    ) -> bool {
        let rows = cloth.records().rows(pin_tags, &cloth.mass_areas);
        buffers.write(encoder, BufferId::Rows, cloth.allocation.tiles.start, &rows);
        std::mem::replace(&mut self.clamped, cloth.clamped_triangles(pin_tags)) != self.clamped
    }

    pub fn upload_elements(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        cloth: &Cloth,
        stale: StaleCloth,
        budget: &StepBudget,
    ) {
        let (allocation, records) = (&cloth.allocation, cloth.records());
        if stale.topology {
            buffers.write(encoder, BufferId::Blocks, allocation.corners.start, &records.blocks());
            buffers.write(
                encoder,
                BufferId::Aggregates,
                allocation.tiles.start,
                &multilevel::aggregates(cloth.mesh.rest()),
            );
            buffers.write(encoder, BufferId::Outputs, allocation.outputs.start, &records.outputs(&cloth.def.pose));
        }
        if stale.bending || stale.particles {
            buffers.clear(encoder, BufferId::HingeState, &allocation.hinges);
        }
        let approximation = |rate: f32| budget.bending_in_matrix(&cloth.metrics, rate / cloth.def.fabric.density);
        let wanted = approximation(self.bending_rate_by_density);
        if stale.bending || ![BENDING_EXPLICIT, self.bending_approximation].contains(&wanted) {
            let bending = cloth.bending(&self.clamped);
            self.bending_rate_by_density = bending.rate_by_density;
            self.bending_approximation = approximation(bending.rate_by_density).max(BENDING_NEAR);
            let (corners, far_entries) = records.couplings(&bending, self.bending_approximation == BENDING_NEAR);
            buffers.write(encoder, BufferId::Corners, allocation.corners.start, &corners);
            buffers.write(encoder, BufferId::FarEntries, allocation.hinges.start, &far_entries);
            buffers.write(encoder, BufferId::Hinges, allocation.hinges.start, &records.hinges(&bending));
        }
    }

    pub fn setup_for(&self, cloth: &Cloth, stale: StaleCloth, inputs: &SetupInputs<'_>) -> ClothSetup {
        let SetupInputs { settings, budget, .. } = *inputs;
        let (fabric, allocation, [layers, mask]) = (&cloth.fabric(), &cloth.allocation, cloth.collision_filter());
        // The line search knows the energy of the default membrane only. Zero moduli leave the membrane out of it.
        let has_known_energy = settings.linearises_once()
            && cloth.def.model == Model::Continuum
            && cloth.material().has_membrane()
            && fabric.curves() == [None; 4];
        // These cloths' forces change by themselves, or come from a cloth that may be awake.
        let never_sleeps =
            !settings.sleep || cloth.follower.is_some() || inputs.joined.is_some() || fabric.hysteresis != 0.0;
        let bending_rate = self.bending_rate_by_density / fabric.density;
        ClothSetup {
            membrane: if has_known_energy { membrane_material(fabric, cloth.metrics.size) } else { Default::default() },
            first_vertex: allocation.first_vertex(),
            vertex_count: cloth.vertices().len() as u32,
            first_aggregate: allocation.first_aggregate(),
            multilevel: budget.is_multilevel(&cloth.metrics).into(),
            first_output: allocation.outputs.start,
            output_count: allocation.outputs.len() as u32,
            restart_at: if stale.particles || stale.history { inputs.next_substep } else { self.setup.restart_at },
            bending_in_matrix: budget.bending_in_matrix(&cloth.metrics, bending_rate),
            min_acceleration: budget.min_acceleration(&cloth.metrics, bending_rate),
            sleep_speed: if never_sleeps { 0.0 } else { SLEEP_SPEED * cloth.metrics.size.min(1.0) },
            density: fabric.density,
            damping: fabric.damping,
            clearance: fabric.thickness / 2.0,
            friction: fabric.friction,
            layers,
            mask,
            first_region: inputs.first_region.filter(|_| has_known_energy).unwrap_or(NONE),
            is_oriented: inputs.joined.unwrap_or(false).into(),
            is_general: is_general(cloth, settings).into(),
            is_paused: cloth.is_paused.into(),
            sealed_table: cloth
                .sealed_table
                .as_ref()
                .filter(|_| cloth.keeps_air())
                .map_or(NONE, Allocation::first_vertex),
            ..self.setup
        }
    }

    /// Writes the setup record, unless the GPU has it already.
    pub fn upload_setup(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        id: ClothId,
        setup: ClothSetup,
    ) {
        if std::mem::replace(&mut self.setup, setup) != setup {
            buffers.write(encoder, BufferId::Cloths, id.0.slot, &[setup]);
        }
    }

    /// Updates the air that the cloth feels, from this frame's inputs.
    pub fn upload_air(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        id: ClothId,
        inputs: &ClothInputs,
    ) {
        let air_velocity = inputs.velocity.map(|speed| inputs.inertia_compensation * speed);
        self.upload_setup(
            encoder,
            buffers,
            id,
            ClothSetup { air_velocity, wind_shielding: inputs.weight_relief, ..self.setup },
        );
    }

    pub fn upload_state(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        id: ClothId,
        state: ClothState,
    ) {
        buffers.write(
            encoder,
            BufferId::Cloths,
            id.0.slot,
            &[layout::Cloth { setup: self.setup, state, ..Default::default() }],
        );
    }

    /// Puts the cloth in its starting shape, with its starting velocity.
    pub fn upload_start(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        objects: &Objects,
        id: ClothId,
        cloth: &Cloth,
    ) {
        let (positions, pose) = objects.starting_shape(cloth);
        let spin = cloth.def.angular_velocity.map(f32::to_radians);
        let (particles, origin) = cloth.records().particles(&positions, &pose, cloth.def.velocity, spin);
        buffers.write(encoder, BufferId::Particles, cloth.allocation.tiles.start, &particles);
        self.upload_state(encoder, buffers, id, ClothState { origin, ..ClothState::default() });
    }
}

pub(super) fn restart_sleep_timer(encoder: &mut wgpu::CommandEncoder, buffers: &mut Buffers, id: ClothId) {
    for offset in [offset_of!(layout::Cloth, state.still_time), offset_of!(layout::Cloth, state.is_asleep)] {
        buffers.patch(encoder, BufferId::Cloths, id.0.slot, offset, &0_u32);
    }
}
