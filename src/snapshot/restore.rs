//! From a snapshot's bytes to a world. All is read and checked before anything is changed.

use std::collections::{BTreeMap, HashMap};

use glam::{DQuat, DVec3, Vec3};

use super::collider::read_collider;
use super::format::{
    ClothRecord, ColliderRecord, LoadRecord, ParticleRecord, PinRecord, Reader, TiltRecord, TouchRecord, TrackRecord,
    TravelRecord, WorldRecord, damaged, named,
};
use super::method::{read_material, read_method};
use super::skeleton::{read_skeletons, read_skin};
use super::wear::Owners;
use super::{fingerprint, hinge_edges};
use crate::error::{Error, Result, check_range};
use crate::solve::BufferId;
use crate::compute::layout::{self, HINGE_WORDS, HINGE_TILT, ClothState, Particle};
use crate::world::check_gravity;
use crate::world::clock::Clock;
use crate::world::handle::{ClothId, Key};
use crate::world::load::Loads;
use crate::world::pin::{Pin, holders};
use crate::world::track::KinematicTarget;
use crate::{Air, ClothMesh, Fabric, Integrator, Pose, Preconditioner, Solver, World};

struct SavedCloth {
    key: Key,
    record: ClothRecord,
    fabric: Fabric,
    model: crate::Model,
    internal_state: Vec<[f32; 4]>,
    still_time: f32,
    touch: TouchRecord,
    particles: Vec<Particle>,
    hinge_state: Vec<f32>,
    loads: Loads,
}

impl World {
    /// Goes back, or forward, to a snapshot; on the same adapter the run goes on bit for bit.
    ///
    /// The world must hold the snapshot's cloths: the same meshes, added in the same order, and likewise its emitters. Their
    /// fabrics, guides, the pins, constraints, colliders and skeletons, and all settings become the snapshot's. The handles of its
    /// pins, constraints, colliders and skeletons hold again, and those of later ones are stale.
    pub fn restore(&mut self, encoder: &mut wgpu::CommandEncoder, snapshot: &[u8]) -> Result<()> {
        let mut reader = Reader::new(snapshot)?;
        let record: WorldRecord = reader.one()?;
        let (air, solver, clock) = read_settings(&record)?;
        let collider_records: Vec<ColliderRecord> = reader.list()?;
        let mut cloths = self.read_cloths(&mut reader)?;
        let pins = reader.list::<PinRecord>()?.into_iter().map(|pin| {
            let key = cloths.get(pin.cloth as usize).ok_or_else(damaged)?.key;
            let mesh = &self.cloths.get(key)?.mesh;
            let vertices =
                reader.list()?.into_iter().map(|vertex| mesh.simulated_index("snapshot", vertex)?.ok_or_else(damaged));
            let vertices = vertices.collect::<Result<_>>()?;
            Ok((pin.slot, pin.generation, Pin { cloth: ClothId(key), vertices, track: read_track(pin.track)? }))
        });
        let pins = self.pins.with_entries(pins.collect::<Result<_>>()?).ok_or_else(damaged)?;
        let colliders = collider_records.iter().map(|record| read_collider(&mut reader, record));
        let (colliders, deformed): (Vec<_>, Vec<_>) = colliders.collect::<Result<_>>()?;
        let mut colliders = self.colliders.with_entries(colliders).ok_or_else(damaged)?;
        self.check_contact_room(&colliders, [0; 2])?;
        for saved in &mut cloths {
            read_touch(&mut reader, saved, &self.cloths.get(saved.key)?.mesh)?;
        }
        let skeletons = read_skeletons(&mut reader, &self.skeletons)?;
        if reader.version >= 3 {
            for (_, collider) in colliders.iter_mut() {
                collider.skin = read_skin(&mut reader, &skeletons, collider.input_count().unwrap_or(0))?;
            }
        }
        let owners = Owners { pins: &pins, colliders: &colliders, skeletons: &skeletons };
        let wear = cloths.iter().map(|saved| self.read_wear(&mut reader, ClothId(saved.key), &owners));
        let wear: Vec<_> = wear.collect::<Result<_>>()?;
        let solver = read_method(&mut reader, solver)?;
        for saved in &mut cloths {
            let mut def = crate::ClothDef::new(saved.fabric);
            saved.internal_state = read_material(&mut reader, &self.cloths.get(saved.key)?.mesh, &mut def)?;
            saved.still_time = if reader.version < 4 { 0.0 } else { reader.one()? };
            (saved.model, saved.fabric) = (def.model, def.fabric);
        }
        let constraints = self.read_constraints(&mut reader)?;
        let emitters = self.read_emitters(&mut reader)?;

        self.tidings = Default::default();
        self.constraints = constraints;
        (self.skeletons, self.lists_outdated) = (skeletons, true);
        let solver = Solver { contact_capacity: self.solver.contact_capacity, ..solver };
        (self.pins, self.colliders, self.air, self.solver, self.clock) = (pins, colliders, air, solver, clock);
        self.place_restored_colliders(encoder, collider_records.iter().map(|record| record.slot).zip(deformed));
        self.gravity = record.gravity;
        self.gust_origin = Some(record.gust_origin.into());
        for (saved, wear) in cloths.iter().zip(wear) {
            self.restore_wear(encoder, ClothId(saved.key), wear)?;
            self.remake(ClothId(saved.key), saved.model, saved.fabric)?;
            let cloth = self.cloths.get_mut(saved.key)?;
            let TouchRecord { self_collision, layers, mask } = saved.touch;
            (cloth.def.self_collision, cloth.def.layers, cloth.def.mask) = (self_collision != 0, layers, mask);
            cloth.outdated.pins = true;
        }
        self.flush(encoder);
        self.allot_memories(encoder)?;
        cloths.into_iter().try_for_each(|saved| self.overwrite_cloth(encoder, saved))?;
        self.restore_emitters(encoder, emitters)?;
        self.last_surroundings = Some(self.surroundings());
        self.aim_guides(encoder, None);
        self.publish(encoder);
        Ok(())
    }

    fn read_cloths(&self, reader: &mut Reader<'_>) -> Result<Vec<SavedCloth>> {
        let records: Vec<ClothRecord> = reader.list()?;
        let cloths = self.cloths.oldest_first();
        if !records.iter().map(|record| record.fingerprint).eq(cloths.iter().map(|(_, cloth)| fingerprint(&cloth.mesh)))
        {
            let difference = match [records.len(), cloths.len()] {
                [saved, held] if saved != held => format!("it has {saved}, this world {held}"),
                _ => "their meshes differ".into(),
            };
            let cause = format!("is of other cloths ({difference}); it needs the same meshes in the same order");
            return Err(Error::invalid("snapshot", cause));
        }
        records
            .into_iter()
            .zip(cloths)
            .map(|(record, (key, cloth))| read_cloth(reader, record, key, &cloth.mesh))
            .collect()
    }

    fn overwrite_cloth(&mut self, encoder: &mut wgpu::CommandEncoder, mut saved: SavedCloth) -> Result<()> {
        let holders = holders(self.pins.iter(), ClothId(saved.key), saved.particles.len());
        saved.particles.iter_mut().zip(holders).for_each(|(particle, pin_tag)| particle.pin_tag = pin_tag);
        let (cloth, record) = (self.cloths.get_mut(saved.key)?, saved.record);
        cloth.loads = saved.loads;
        cloth.setup.restart_at = (self.clock.substeps as u32).wrapping_sub(record.has_history.min(1));
        let state = ClothState {
            origin: record.origin,
            converged: record.converged.min(1),
            total_iterations: record.iterations,
            unconverged_steps: record.unconverged_steps,
            failed_steps: record.failed_steps,
            relative_residual: record.residual,
            still_time: saved.still_time,
            ..ClothState::default()
        };
        self.buffers.write(encoder, BufferId::Cloths, saved.key.slot, &[layout::Cloth { setup: cloth.setup, state }]);
        self.buffers.write(encoder, BufferId::Particles, cloth.at.tiles.start, &saved.particles);
        saved.internal_state.resize(cloth.internal_state.len(), [0.0; 4]);
        self.buffers.write(encoder, BufferId::InternalState, cloth.internal_state.start, &saved.internal_state);
        self.buffers.write(encoder, BufferId::HingeState, cloth.at.hinges.start, &saved.hinge_state);
        Ok(())
    }
}

fn read_settings(record: &WorldRecord) -> Result<(Air, Solver, Clock)> {
    let air = Air { density: record.air_density, wind: record.wind, gust: record.gust };
    let solver = Solver {
        frame_time: record.frame_time,
        max_catch_up: record.max_catch_up,
        substeps: Some(record.substeps).filter(|&count| count > 0),
        tolerance: Some(record.tolerance).filter(|&tolerance| tolerance >= 0.0),
        max_iterations: Some(record.max_iterations).filter(|&count| count > 0),
        integrator: named(Integrator::NAMES, record.integrator)?,
        preconditioner: named(Preconditioner::NAMES, record.preconditioner)?,
        ..Solver::default()
    };
    let WorldRecord { time, lead, duration, substeps_done: substeps, gust_offset, .. } = *record;
    check_gravity(record.gravity).and(air.check()).and(solver.check())?;
    check_range("time", time, 0.0, f64::MAX, "s").and(check_range("lead", lead, -1.0, 10.0, "s"))?;
    Ok((air, solver, Clock { time, lead, duration, substeps, gust_offset: gust_offset.into() }))
}

pub(super) fn read_track(record: TrackRecord) -> Result<KinematicTarget> {
    let poses = record.map(|pose| Pose { position: DVec3::from_slice(&pose), rotation: DQuat::from_slice(&pose[3..]) });
    poses.iter().try_for_each(Pose::check)?;
    let [start, target, interpolated, simulated] = poses;
    Ok(KinematicTarget { start, target, interpolated, simulated: [simulated; 2] })
}

fn read_cloth(reader: &mut Reader<'_>, record: ClothRecord, key: Key, mesh: &ClothMesh) -> Result<SavedCloth> {
    let ClothRecord { density, stretch, shear, bend, poisson, damping, thickness, friction, .. } = record;
    let fabric = Fabric { density, stretch, shear, bend, poisson, damping, thickness, friction, ..Fabric::COTTON };
    fabric.check()?;
    let other_faces =
        || Error::invalid("snapshot", "is of a mesh with the same vertices but other faces; use the same mesh");
    let source = |vertex| mesh.simulated_index("snapshot", vertex)?.ok_or_else(other_faces);

    let mut particles = vec![None; mesh.rest().positions.len()];
    for ParticleRecord { vertex, vectors } in reader.list()? {
        let [position, velocity, position_change, velocity_change, pin_offset, reaction, slip] = vectors;
        let particle = Particle {
            position,
            velocity,
            position_change,
            velocity_change,
            pin_offset,
            reaction,
            slip,
            displacement: position_change,
            ..Particle::default()
        };
        particles[source(vertex)? as usize] = Some(particle);
    }
    let particles = particles.into_iter().collect::<Option<_>>().ok_or_else(other_faces)?;

    let tilts: HashMap<_, _> =
        reader.list::<TiltRecord>()?.into_iter().map(|record| (record.edge, record.tilt)).collect();
    let mut hinge_state = vec![0.0; HINGE_WORDS as usize * mesh.rest().adjacency.hinges.len()];
    for (bend, [a, b]) in hinge_state.chunks_mut(HINGE_WORDS as usize).zip(hinge_edges(mesh.rest())) {
        bend[HINGE_TILT as usize] =
            tilts.get(&[a, b]).copied().or_else(|| tilts.get(&[b, a]).map(|tilt| -tilt)).ok_or_else(other_faces)?;
    }
    let mut read_loads = || -> Result<BTreeMap<u32, Vec3>> {
        reader.list()?.into_iter().map(|LoadRecord { vertex, vector }| Ok((source(vertex)?, vector.into()))).collect()
    };
    Ok(SavedCloth {
        key,
        record,
        fabric,
        model: Default::default(),
        internal_state: Vec::new(),
        still_time: 0.0,
        // In version 1, cloth met every collider, and no cloth.
        touch: TouchRecord { self_collision: 0, layers: 2, mask: 1 },
        particles,
        hinge_state,
        loads: Loads { forces: read_loads()?, impulses: read_loads()? },
    })
}

fn read_touch(reader: &mut Reader<'_>, saved: &mut SavedCloth, mesh: &ClothMesh) -> Result<()> {
    if reader.version >= 2 {
        saved.touch = reader.one()?;
        for TravelRecord { vertex, displacement, side_state, untangle_direction, crossing_time } in reader.list()? {
            let particle =
                &mut saved.particles[mesh.simulated_index("snapshot", vertex)?.ok_or_else(damaged)? as usize];
            (particle.displacement, particle.side_state, particle.untangle_direction, particle.crossing_time) = (displacement, side_state, untangle_direction, crossing_time);
        }
    }
    Ok(())
}
