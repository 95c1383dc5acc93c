//! Rigid bodies in a snapshot, and the pins that belong to them.

use bytemuck::pod_read_unaligned;

use super::format::{BodyPinRecord, BodyRecord, Reader, Writer, damaged};
use crate::compute::layout::{self, BodyMotion, ClothState};
use crate::error::Result;
use crate::handle::{ColliderId, Key, Slots};
use crate::objects::{Body, Collider, ColliderDef, Objects, Pin};

/// What the CPU has of the bodies, copied so that later changes do not reach the snapshot.
pub(super) struct BodiesToSave {
    /// Each one's slot, and its velocity and angular velocity at the start.
    bodies: Vec<(u32, [[f32; 3]; 2])>,
    pins: Vec<BodyPinRecord>,
}

impl BodiesToSave {
    pub fn new(objects: &Objects) -> Self {
        let start = |def: &ColliderDef| [def.velocity, def.angular_velocity];
        let on_body = |(key, pin): (Key, &Pin)| Some(BodyPinRecord { pin: key.slot, collider: pin.body?.0.slot });
        Self {
            bodies: objects.bodies().map(|body| (body.id.0.slot, start(&body.collider.def))).collect(),
            pins: objects.pins.iter().filter_map(on_body).collect(),
        }
    }

    /// `parts` are each body's entries of `bodies` and of `cloths`.
    pub fn write(&self, writer: &mut Writer, parts: &[&[u8]], next_substep: u32, wakes_all: bool) {
        writer.list(self.bodies.iter().zip(parts.as_chunks().0).map(
            |(&(collider, start_velocities), [body, rows])| {
                let (layout::Body { setup, motion: m }, rows): (_, layout::Cloth) =
                    (pod_read_unaligned(body), pod_read_unaligned(rows));
                BodyRecord {
                    collider,
                    mass: setup.mass,
                    start_velocities,
                    rotation: m.rotation,
                    vectors: [
                        m.origin,
                        m.position,
                        m.velocity,
                        m.angular_velocity,
                        m.angular_momentum,
                        m.position_change,
                        m.rotation_change,
                        m.velocity_change,
                        m.angular_velocity_change,
                        m.angular_momentum_change,
                        m.displacement,
                        m.turn,
                        m.support,
                    ],
                    slips: m.slips,
                    loads: [m.solid_load, m.cloth_contacts, m.balanced_fraction, m.support_speed],
                    was_touched: m.was_touched,
                    has_history: (rows.setup.restart_at != next_substep).into(),
                    converged: rows.state.converged,
                    still_time: if wakes_all { 0.0 } else { rows.state.still_time },
                }
            },
        ));
        writer.list(self.pins.iter().copied());
    }
}

/// What the GPU is to have of a body.
pub(super) struct SavedBody {
    pub id: ColliderId,
    pub motion: BodyMotion,
    pub state: ClothState,
    pub has_history: bool,
}

/// Gives the snapshot's colliders their masses, and its pins their bodies. An older snapshot has no body.
pub(super) fn read_bodies(
    reader: &mut Reader<'_>,
    colliders: &mut Slots<Collider>,
    pins: &mut Slots<Pin>,
) -> Result<Vec<SavedBody>> {
    if reader.version < 8 {
        return Ok(Vec::new());
    }
    let bodies = reader.list()?.into_iter().map(|record| read_body(record, colliders)).collect::<Result<Vec<_>>>()?;
    for BodyPinRecord { pin, collider } in reader.list()? {
        let body = bodies.iter().find(|body| body.id.0.slot == collider).ok_or_else(damaged)?;
        let (key, _) = pins.in_slot(pin).ok_or_else(damaged)?;
        pins.get_mut(key)?.body = Some(body.id);
    }
    Ok(bodies)
}

fn read_body(record: BodyRecord, colliders: &mut Slots<Collider>) -> Result<SavedBody> {
    let BodyRecord { vectors, rotation, slips, loads, was_touched, converged, still_time, .. } = record;
    let is_rigid = |(_, collider): &(_, &Collider)| collider.skin.is_none() && !collider.is_deforming;
    let (key, _) = colliders.in_slot(record.collider).filter(is_rigid).ok_or_else(damaged)?;
    let mut numbers = vectors.as_flattened().iter().chain(&rotation).chain(&loads).chain(slips.as_flattened());
    numbers.all(|number| number.is_finite()).then_some(()).ok_or_else(damaged)?;
    let collider = colliders.get_mut(key)?;
    collider.def.mass = Some(record.mass);
    [collider.def.velocity, collider.def.angular_velocity] = record.start_velocities;
    collider.def.check()?;
    collider.body = Body::of(&collider.def, &collider.geometry)?;
    let mut m = BodyMotion { rotation, slips, was_touched, ..BodyMotion::default() };
    [m.solid_load, m.cloth_contacts, m.balanced_fraction, m.support_speed] = loads;
    [
        m.origin,
        m.position,
        m.velocity,
        m.angular_velocity,
        m.angular_momentum,
        m.position_change,
        m.rotation_change,
        m.velocity_change,
        m.angular_velocity_change,
        m.angular_momentum_change,
        m.displacement,
        m.turn,
        m.support,
    ] = vectors;
    let state = ClothState { converged, still_time, ..ClothState::default() };
    Ok(SavedBody { id: ColliderId(key), motion: m, state, has_history: record.has_history != 0 })
}
