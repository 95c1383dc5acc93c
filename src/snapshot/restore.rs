//! From a snapshot's bytes to a world. All is read and checked before anything is changed.

use super::body::{SavedBody, read_bodies};
use super::character::{Owners, SavedCharacter, read_character, restore_character};
use super::cloth::{
    SavedCloth, read_cloths, read_contact_state, read_open_seams, read_pinches, read_stuck_vertices, read_work,
};
use super::collider::read_collider;
use super::constraint::read_constraints;
use super::direction::SavedDirection;
use super::emitter::{SavedEmitter, read_densities, read_emitters, restore_emitters};
use super::format::{ColliderRecord, FilterRecord, Reader, damaged};
use super::locking::read_locking;
use super::material::read_material;
use super::pin::read_pins;
use super::settings::{read_linear_solve, read_method, read_settings};
use super::skeleton::{read_skeletons, read_skin};
use super::user_data::{read_user_data, restore_user_data};
use crate::character::Character;
use crate::collision::check_capacity;
use crate::compute::layout::ColliderVertex;
use crate::compute::{BufferId, Buffers};
use crate::error::Result;
use crate::forces::Forces;
use crate::handle::{ClothId, Key, Slots};
use crate::objects::{Change, ClothDef, Collider, Constraint, Environment, Objects, Pin, Skeleton};
use crate::settings::Solver;
use crate::step::{Clock, Parts, Stepper};

/// A snapshot that has been read, and found to fit the world.
struct Snapshot {
    environment: Environment,
    settings: Solver,
    clock: Clock,
    cloths: Vec<SavedCloth>,
    /// This and the next are by cloth.
    characters: Vec<SavedCharacter>,
    paused: Vec<u32>,
    pins: Slots<Pin>,
    colliders: Slots<Collider>,
    /// Each collider's slot, with its vertices if it has been deformed.
    deformed: Vec<(u32, Vec<ColliderVertex>)>,
    bodies: Vec<SavedBody>,
    skeletons: Slots<Skeleton>,
    constraints: Slots<Constraint>,
    emitters: Vec<SavedEmitter>,
    cloth_data: Vec<(Key, u64)>,
    emitter_data: Vec<(Key, u64)>,
    direction: SavedDirection,
}

fn read(bytes: &[u8], objects: &Objects, buffers: &Buffers) -> Result<Snapshot> {
    let reader = &mut Reader::new(bytes)?;
    let (environment, settings, clock) = read_settings(&reader.one()?)?;
    let collider_records: Vec<ColliderRecord> = reader.list()?;
    let mut cloths = read_cloths(reader, &objects.cloths)?;
    let mut pins = read_pins(reader, objects, &cloths)?;

    let colliders = collider_records.iter().map(|record| read_collider(reader, record));
    let (colliders, deformed): (Vec<_>, Vec<_>) = colliders.collect::<Result<_>>()?;
    let deformed = collider_records.iter().map(|record| record.slot).zip(deformed).collect();
    let mut colliders = objects.colliders.with_entries(colliders).ok_or_else(damaged)?;
    check_capacity(objects, &colliders, buffers, [0; 2])?;
    for saved in &mut cloths {
        read_contact_state(reader, saved, &objects.cloths.get(saved.id.0)?.mesh)?;
    }

    let mut skeletons = read_skeletons(reader, &objects.skeletons)?;
    if reader.version >= 3 {
        for collider in colliders.values_mut() {
            collider.skin = read_skin(reader, &skeletons, collider.input_count().unwrap_or(0))?;
        }
    }
    let owners = Owners { pins: &pins, colliders: &colliders, skeletons: &skeletons };
    let characters = cloths.iter().map(|saved| read_character(reader, objects, saved.id, &owners));
    let mut characters = characters.collect::<Result<Vec<_>>>()?;

    let settings = read_method(reader, settings)?;
    for saved in &mut cloths {
        let mut def = ClothDef::new(saved.fabric);
        saved.internal_state = read_material(reader, &objects.cloths.get(saved.id.0)?.mesh, &mut def)?;
        saved.still_time = if reader.version < 4 { 0.0 } else { reader.one()? };
        (saved.model, saved.fabric) = (def.model, def.fabric);
    }
    let mut constraints = read_constraints(reader, objects, buffers)?;
    let mut emitters = read_emitters(reader, objects)?;

    let paused = if reader.version < 5 { vec![0; cloths.len()] } else { reader.list()? };
    (paused.len() == cloths.len()).then_some(()).ok_or_else(damaged)?;
    let cloth_data = read_user_data(reader, &objects.cloths)?;
    read_user_data(reader, &pins).and_then(|data| restore_user_data(&mut pins, data))?;
    read_user_data(reader, &colliders).and_then(|data| restore_user_data(&mut colliders, data))?;
    read_user_data(reader, &skeletons).and_then(|data| restore_user_data(&mut skeletons, data))?;
    read_user_data(reader, &constraints).and_then(|data| restore_user_data(&mut constraints, data))?;
    let emitter_data = read_user_data(reader, &objects.emitters)?;
    for (saved, character) in cloths.iter_mut().zip(&mut characters) {
        read_locking(reader, &mut saved.fabric, &mut character.regions)?;
    }
    for saved in &mut cloths {
        read_pinches(reader, saved, &objects.cloths.get(saved.id.0)?.mesh)?;
    }
    let settings = read_linear_solve(reader, settings)?;
    read_densities(reader, &mut emitters)?;
    read_work(reader, &mut cloths)?;
    for saved in &mut cloths {
        read_stuck_vertices(reader, saved, &objects.cloths.get(saved.id.0)?.mesh)?;
    }
    let direction = SavedDirection::read(reader, objects, buffers, &mut pins)?;
    let bodies = read_bodies(reader, &mut colliders, &mut pins)?;
    Ok(Snapshot {
        bodies,
        environment,
        settings,
        clock,
        cloths,
        characters,
        paused,
        pins,
        colliders,
        deformed,
        skeletons,
        constraints,
        emitters,
        cloth_data,
        emitter_data,
        direction,
    })
}

/// Opens or welds each garment as the snapshot has it, and returns those that changed.
fn select_meshes(bytes: &[u8], objects: &mut Objects) -> Result<Vec<ClothId>> {
    let reader = &mut Reader::new(bytes)?;
    read_settings(&reader.one()?)?;
    reader.list::<ColliderRecord>()?;
    let mut cloths = read_open_seams(reader, &objects.cloths)?;
    cloths.retain(|&(id, is_open)| objects.cloths.get_mut(id.0).is_ok_and(|cloth| cloth.select_mesh(is_open)));
    Ok(cloths.into_iter().map(|(id, _)| id).collect())
}

/// Grows the buffers that the snapshot fills, while a failure still changes nothing.
fn reserve(
    encoder: &mut wgpu::CommandEncoder,
    objects: &mut Objects,
    buffers: &mut Buffers,
    saved: &Snapshot,
) -> Result<()> {
    saved.direction.allocate(objects, buffers)?;
    buffers.reserve_allocations(encoder)?;
    let vertices = saved.colliders.values().map(|collider| collider.geometry.positions.len() as u32).sum();
    buffers.reserve(encoder, BufferId::ColliderVertices, vertices)?;
    let cloths = saved.cloths.iter().filter_map(|saved| Some((objects.cloths.get(saved.id.0).ok()?, &saved.fabric)));
    Forces::reserve_for_fabrics(encoder, buffers, cloths)
}

pub(crate) fn restore(
    encoder: &mut wgpu::CommandEncoder,
    stepper: &mut Stepper,
    parts: &mut Parts<'_>,
    bytes: &[u8],
) -> Result<()> {
    let Parts { objects, systems, compute } = parts;
    compute.check()?;
    let buffers = &mut compute.buffers;
    // The snapshot is read against the meshes that it was taken of.
    let switched = select_meshes(bytes, objects)?;
    let saved =
        read(bytes, objects, buffers).and_then(|saved| reserve(encoder, objects, buffers, &saved).map(|()| saved));
    for id in switched {
        let cloth = objects.cloths.get_mut(id.0)?;
        match saved {
            Ok(_) => objects.changes.record(Change::ClothRemeshed(id)),
            Err(_) => _ = cloth.select_mesh(!cloth.is_open),
        }
    }
    let saved = saved?;

    // Earlier changes may name colliders whose handles the snapshot's are about to take over.
    stepper.note_changes(objects, systems);
    stepper.restart(Solver { contact_capacity: stepper.settings().contact_capacity, ..saved.settings }, saved.clock);
    (objects.environment, objects.pins) = (saved.environment, saved.pins);
    objects.replace_colliders(saved.colliders, buffers)?;
    (objects.skeletons, objects.constraints) = (saved.skeletons, saved.constraints);
    objects.changes.record(Change::Everything);
    restore_user_data(&mut objects.cloths, saved.cloth_data)?;
    restore_user_data(&mut objects.emitters, saved.emitter_data)?;
    saved.cloths.iter().for_each(|cloth| systems.forces.remove_cloth(cloth.id));
    systems.collision.replace_colliders(encoder, objects, buffers);
    for (slot, vertices) in &saved.deformed {
        let (_, collider) = objects.colliders.in_slot(*slot).ok_or_else(damaged)?;
        buffers.write(encoder, BufferId::ColliderVertices, collider.vertices.start, vertices);
    }
    for ((saved, character), is_paused) in saved.cloths.iter().zip(saved.characters).zip(saved.paused) {
        restore_character(encoder, objects, buffers, saved.id, character)?;
        let cloth = objects.cloths.get_mut(saved.id.0)?;
        cloth.set_material(saved.id, saved.model, saved.fabric, &mut objects.changes)?;
        let FilterRecord { self_collision, layers, mask } = saved.filter;
        (cloth.def.self_collision, cloth.def.layers, cloth.def.mask) = (self_collision != 0, layers, mask);
        cloth.is_paused = is_paused != 0;
        objects.changes.record(Change::Pins(saved.id));
    }
    saved.direction.restore(encoder, objects, buffers)?;

    stepper.upload(encoder, parts)?;
    saved.direction.overwrite_air(encoder, parts.objects, &mut parts.compute.buffers)?;
    parts.systems.forces.allocate_internal_state(encoder, parts.objects, &mut parts.compute.buffers)?;
    // A cloth that sleeps on would otherwise keep the energies of the state that it had before.
    encoder.clear_buffer(parts.compute.buffers.buffer(BufferId::Evaluations), 0, None);
    saved.cloths.into_iter().try_for_each(|cloth| overwrite_cloth(encoder, stepper, parts, cloth))?;
    for SavedBody { id, motion, state, has_history } in saved.bodies {
        let restart_at = stepper.restored_history(has_history);
        parts.systems.bodies.restore(encoder, &mut parts.compute.buffers, id, (motion, state), restart_at);
    }
    restore_emitters(encoder, parts.objects, &mut parts.compute.buffers, saved.emitters)?;
    Character::skin(encoder, parts.objects, parts.compute, None);
    stepper.write_output(encoder, parts);
    parts.compute.buffers.check()
}

fn overwrite_cloth(
    encoder: &mut wgpu::CommandEncoder,
    stepper: &mut Stepper,
    Parts { objects, systems, compute }: &mut Parts<'_>,
    mut saved: SavedCloth,
) -> Result<()> {
    let (buffers, cloth) = (&mut compute.buffers, objects.cloths.get(saved.id.0)?);
    stepper.restore_state(encoder, buffers, saved.id, saved.state(), saved.record.has_history != 0);
    let pin_tags = objects.pin_tags(saved.id, cloth);
    saved.particles.iter_mut().zip(pin_tags).for_each(|(particle, pin_tag)| particle.pin_tag = pin_tag);
    buffers.write(encoder, BufferId::Particles, cloth.allocation.tiles.start, &saved.particles);
    buffers.write(encoder, BufferId::HingeState, cloth.allocation.hinges.start, &saved.hinge_state);
    let internal_state = systems.forces.internal_state(saved.id);
    saved.internal_state.resize(internal_state.len(), [0.0; 4]);
    buffers.write(encoder, BufferId::InternalState, internal_state.start, &saved.internal_state);
    objects.cloths.get_mut(saved.id.0)?.loads = saved.loads;
    Ok(())
}
