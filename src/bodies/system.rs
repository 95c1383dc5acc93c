//! Keeps the bodies' records on the GPU in step with the world.

use std::collections::HashMap;
use std::mem::offset_of;

use super::pins::BodyPins;
use crate::compute::layout::{
    self, BodyEdit, BodyMotion, BodySetup, ClothSetup, ClothState, EDIT_POSE, EDIT_VELOCITY, NONE, Packed3x3, Row, Tile,
};
use crate::compute::{BufferId, Buffers, Compute, KernelId};
use crate::handle::{ClothId, ColliderId};
use crate::objects::{Objects, PlacedBody, split_pose};
use crate::pose::Pose;
use crate::tuning::step::{MIN_ACCELERATION, SLEEP_SPEED};

/// Its velocity and its angular velocity.
const BODY_ROWS: u32 = 2;

/// What an upload of the bodies depends on, besides the objects.
pub(crate) struct BodyInputs {
    pub may_sleep: bool,
    pub next_substep: u32,
    /// Cloths or bodies have come or gone.
    pub is_layout_stale: bool,
    /// Pins may have changed.
    pub are_pins_stale: bool,
}

#[derive(Default)]
pub(crate) struct Bodies {
    /// What the GPU has of each body.
    uploaded: HashMap<ColliderId, (BodySetup, ClothSetup)>,
    pins: BodyPins,
}

impl Bodies {
    /// The bodies' entries in the list of tiles, after those of the cloths.
    pub fn tiles(objects: &Objects) -> impl Iterator<Item = Tile> {
        objects.bodies().map(|PlacedBody { body, cloth_slot, .. }| Tile {
            cloth: cloth_slot,
            first_vertex: body.row(),
            vertex_end: body.row() + BODY_ROWS,
            ..Tile::default()
        })
    }

    pub fn pin_count(&self) -> u32 {
        self.pins.count
    }

    /// For a cloth whose particles start afresh, and so must take hold of their bodies again.
    pub fn forget_pins(&mut self, cloth: ClothId) {
        self.pins.forget(cloth);
    }

    /// Returns the kernels that must then run once, in order.
    pub fn upload(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &mut Objects,
        compute: &mut Compute,
        inputs: &BodyInputs,
    ) -> Vec<KernelId> {
        if self.uploaded.is_empty() && !objects.has_bodies() {
            return Vec::new();
        }
        let buffers = &mut compute.buffers;
        if inputs.is_layout_stale {
            compute.dispatcher.grid.bodies = self.fit(encoder, objects, buffers);
        }
        objects.bodies().for_each(|body| self.upload_body(encoder, buffers, &body, inputs));
        let edits = take_edits(objects);
        let mut kernels = Vec::new();
        if !edits.is_empty() {
            buffers.replace_list(encoder, BufferId::BodyEdits, edits);
            kernels.push(KernelId::EditBodies);
        }
        if (inputs.are_pins_stale || inputs.is_layout_stale) && self.pins.upload(encoder, objects, buffers) {
            kernels.push(KernelId::CaptureBodyPins);
        }
        kernels
    }

    /// Makes room for whole workgroups of bodies, and empties the slots that have lost theirs. Returns the slots in use.
    fn fit(&mut self, encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) -> u32 {
        let slots = objects.bodies().last().map_or(0, |body| body.id.0.slot + 1);
        for buffer in [BufferId::Bodies, BufferId::BodyPoses] {
            buffers.fit(encoder, buffer, slots.next_multiple_of(64));
        }
        self.uploaded.retain(|id, _| {
            let remains = objects.colliders.get(id.0).is_ok_and(|collider| collider.body.is_some());
            if !remains {
                buffers.clear(encoder, BufferId::Bodies, &(id.0.slot..id.0.slot + 1));
            }
            remains
        });
        slots
    }

    fn upload_body(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        placed: &PlacedBody<'_>,
        inputs: &BodyInputs,
    ) {
        let PlacedBody { id, body, cloth_slot, .. } = *placed;
        let before = self.uploaded.get(&id).copied().filter(|_| body.has_started);
        let setup = body_setup(placed);
        let rows_setup = ClothSetup {
            first_vertex: body.row(),
            vertex_count: BODY_ROWS,
            first_aggregate: body.allocation.first_aggregate(),
            restart_at: before.map_or(inputs.next_substep, |(_, rows)| rows.restart_at),
            density: body.mass,
            first_region: NONE,
            sealed_table: NONE,
            sleep_speed: if inputs.may_sleep { SLEEP_SPEED } else { 0.0 },
            min_acceleration: MIN_ACCELERATION,
            ..ClothSetup::default()
        };
        if before.is_none() {
            buffers.write(encoder, BufferId::Bodies, id.0.slot, &[layout::Body { setup, ..Default::default() }]);
        }
        if inputs.is_layout_stale || before != Some((setup, rows_setup)) {
            // `solver/pcg/residual_test` divides each row by its mass, which for the second is a moment.
            let rows = [1.0, setup.size].map(|mass_area| Row { mass_area, ..Row::default() });
            buffers.write(encoder, BufferId::Rows, body.allocation.tiles.start, &rows);
            buffers.clear(encoder, BufferId::Scratch, &body.allocation.tiles);
            buffers.write(encoder, BufferId::Bodies, id.0.slot, &[setup]);
            let record = layout::Cloth { setup: rows_setup, ..Default::default() };
            buffers.write(encoder, BufferId::Cloths, cloth_slot, &[record]);
        }
        self.uploaded.insert(id, (setup, rows_setup));
    }

    /// Overwrites an uploaded body's state with a snapshot's. It takes no history into the substep `restart_at`.
    pub fn restore(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        id: ColliderId,
        (motion, state): (BodyMotion, ClothState),
        restart_at: u32,
    ) {
        let Some((setup, rows_setup)) = self.uploaded.get_mut(&id) else { return };
        rows_setup.restart_at = restart_at;
        buffers.patch(encoder, BufferId::Bodies, id.0.slot, offset_of!(layout::Body, motion), &motion);
        buffers.write(
            encoder,
            BufferId::Cloths,
            setup.cloth,
            &[layout::Cloth { setup: *rows_setup, state, ..Default::default() }],
        );
    }
}

fn body_setup(&PlacedBody { collider, body, index, cloth_slot, .. }: &PlacedBody<'_>) -> BodySetup {
    let [x, y, z] = (body.properties.inertia * f64::from(body.mass)).as_mat3().to_cols_array_2d();
    BodySetup {
        inertia: Packed3x3 { diagonal: [x[0], y[1], z[2]], below: [x[1], x[2], y[2]], ..Packed3x3::default() },
        centre: body.properties.centre.as_vec3().into(),
        mass: body.mass,
        cloth: cloth_slot,
        row: body.row(),
        collider: index,
        size: collider.size as f32,
    }
}

fn take_edits(objects: &mut Objects) -> Vec<BodyEdit> {
    let edits = objects.colliders.iter_mut().filter_map(|(key, collider)| {
        let body = collider.body.as_mut()?;
        let (pose, velocities) = (body.new_pose.take(), body.new_velocities.take());
        body.has_started = true;
        let parts = pose.map_or(0, |_| EDIT_POSE) | velocities.map_or(0, |_| EDIT_VELOCITY);
        let (pose, [velocity, spin]) = (pose.unwrap_or_default(), velocities.unwrap_or_default());
        (parts != 0).then(|| BodyEdit {
            pose: split_pose(&Pose { position: pose.transform(body.properties.centre), ..pose }),
            velocity,
            body: key.slot,
            angular_velocity: spin.map(f32::to_radians),
            parts,
        })
    });
    edits.collect()
}
