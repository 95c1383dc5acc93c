//! From a snapshot's bytes to a world. All is read and checked before anything is changed.

use std::collections::{BTreeMap, HashMap};

use glam::{DQuat, DVec3, Vec3};

use super::format::{
    ClothRecord, ColliderRecord, LoadRecord, ParticleRecord, PinRecord, Reader, TiltRecord, TrackRecord, WorldRecord,
    damaged, padded_name,
};
use super::{fingerprint, hinge_edges};
use crate::error::{Error, Result, check_range};
use crate::solve::Table;
use crate::solve::layout::{self, BEND_SIZE, BEND_TILT, ClothState, Particle};
use crate::world::check_gravity;
use crate::world::clock::Clock;
use crate::world::collider::Collider;
use crate::world::handle::{ClothId, Key};
use crate::world::load::Loads;
use crate::world::pin::{Pin, holders};
use crate::world::track::Track;
use crate::{Air, ClothMesh, ColliderDef, Fabric, Friction, Integrator, Pose, Preconditioner, Shape, Solver, World};

struct SavedCloth {
    key: Key,
    record: ClothRecord,
    fabric: Fabric,
    particles: Vec<Particle>,
    bends: Vec<f32>,
    loads: Loads,
}

impl World {
    /// Goes back, or forward, to a snapshot; on the same adapter the run goes on bit for bit.
    ///
    /// The world must hold the snapshot's cloths: the same meshes, added in the same order. Their
    /// fabrics, the pins, the colliders and all settings become the snapshot's. The handles of its
    /// pins and colliders hold again, and those of later ones are stale.
    pub fn restore(&mut self, encoder: &mut wgpu::CommandEncoder, snapshot: &[u8]) -> Result<()> {
        let mut reader = Reader::new(snapshot)?;
        let record: WorldRecord = *reader.list()?.first().ok_or_else(damaged)?;
        let (air, solver, clock) = read_settings(&record)?;
        let colliders = reader.list()?.iter().map(read_collider).collect::<Result<_>>()?;
        let colliders = self.colliders.with_entries(colliders).ok_or_else(damaged)?;
        let cloths = self.read_cloths(&mut reader)?;
        let pins = reader.list::<PinRecord>()?.into_iter().map(|pin| {
            let key = cloths.get(pin.cloth as usize).ok_or_else(damaged)?.key;
            let mesh = &self.cloths.get(key)?.mesh;
            let vertices =
                reader.list()?.into_iter().map(|vertex| mesh.source_of("snapshot", vertex)?.ok_or_else(damaged));
            let vertices = vertices.collect::<Result<_>>()?;
            Ok((pin.slot, pin.generation, Pin { cloth: ClothId(key), vertices, track: read_track(pin.track)? }))
        });
        self.pins = self.pins.with_entries(pins.collect::<Result<_>>()?).ok_or_else(damaged)?;

        (self.colliders, self.air, self.solver, self.clock) = (colliders, air, solver, clock);
        self.gravity = record.gravity;
        self.gust_origin = Some(record.gust_origin.into());
        for saved in &cloths {
            self.set_fabric(ClothId(saved.key), saved.fabric)?;
            self.cloths.get_mut(saved.key)?.outdated.pins = true;
        }
        self.flush(encoder);
        cloths.into_iter().try_for_each(|saved| self.overwrite_cloth(encoder, saved))?;
        self.publish(encoder);
        Ok(())
    }

    fn read_cloths(&self, reader: &mut Reader<'_>) -> Result<Vec<SavedCloth>> {
        let records: Vec<ClothRecord> = reader.list()?;
        let cloths = self.cloths.oldest_first();
        if !records.iter().map(|record| record.fingerprint).eq(cloths.iter().map(|(_, cloth)| fingerprint(&cloth.mesh)))
        {
            let (saved, held) = (records.len(), cloths.len());
            let cause = format!(
                "is of other cloths (it has {saved}, this world {held}); add the same meshes in the same order first"
            );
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
        saved.particles.iter_mut().zip(holders).for_each(|(particle, holder)| particle.holder = holder);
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
            ..ClothState::default()
        };
        self.storage.write(encoder, Table::Cloths, saved.key.slot, &[layout::Cloth { setup: cloth.setup, state }]);
        self.storage.write(encoder, Table::Particles, cloth.at.tiles.start, &saved.particles);
        self.storage.write(encoder, Table::Bends, cloth.at.hinges.start, &saved.bends);
        Ok(())
    }
}

fn read_settings(record: &WorldRecord) -> Result<(Air, Solver, Clock)> {
    fn named<T: PartialEq + Copy>(names: &[(&str, T)], name: [u8; 32]) -> Result<T> {
        let choice = names.iter().map(|(_, choice)| *choice).find(|choice| padded_name(names, choice) == name);
        choice.ok_or_else(|| Error::invalid("snapshot", "uses a method that needs a newer Toile"))
    }
    let air = Air { density: record.air_density, wind: record.wind, gust: record.gust };
    let solver = Solver {
        frame_time: record.frame_time,
        max_catch_up: record.max_catch_up,
        substeps: Some(record.substeps).filter(|&count| count > 0),
        tolerance: Some(record.tolerance).filter(|&tolerance| tolerance >= 0.0),
        max_iterations: Some(record.max_iterations).filter(|&count| count > 0),
        integrator: named(Integrator::NAMES, record.integrator)?,
        preconditioner: named(Preconditioner::NAMES, record.preconditioner)?,
    };
    let WorldRecord { time, lead, duration, substeps_done: substeps, gust_travel, .. } = *record;
    check_gravity(record.gravity).and(air.check()).and(solver.check())?;
    check_range("time", time, 0.0, f64::MAX, "s").and(check_range("lead", lead, -1.0, 10.0, "s"))?;
    Ok((air, solver, Clock { time, lead, duration, substeps, gust_travel: gust_travel.into() }))
}

fn read_track(record: TrackRecord) -> Result<Track> {
    let poses = record.map(|pose| Pose { position: DVec3::from_slice(&pose), rotation: DQuat::from_slice(&pose[3..]) });
    poses.iter().try_for_each(Pose::check)?;
    let [start, target, shown, simulated] = poses;
    Ok(Track { start, target, shown, simulated: [simulated; 2] })
}

fn read_collider(record: &ColliderRecord) -> Result<(u32, u64, Collider)> {
    let ColliderRecord { sizes: [a, b, c, d], friction: [at_rest, sliding], .. } = *record;
    let shapes = [Shape::Plane, Shape::sphere(a), Shape::capsule(a, b), Shape::rounded_cuboid([a, b, c], d)];
    let track = read_track(record.track)?;
    let shape = shapes.get(record.shape as usize).ok_or_else(damaged)?.clone();
    let def =
        ColliderDef { shape, pose: track.start, friction: (at_rest >= 0.0).then(|| Friction::new(at_rest, sliding)) };
    def.check()?;
    Ok((record.slot, record.generation, Collider { def, track }))
}

fn read_cloth(reader: &mut Reader<'_>, record: ClothRecord, key: Key, mesh: &ClothMesh) -> Result<SavedCloth> {
    let ClothRecord { density, stretch, shear, bend, poisson, damping, thickness, friction, .. } = record;
    let fabric = Fabric { density, stretch, shear, bend, poisson, damping, thickness, friction };
    fabric.check()?;
    let other_faces =
        || Error::invalid("snapshot", "is of a mesh with the same vertices but other faces; use the same mesh");
    let source = |vertex| mesh.source_of("snapshot", vertex)?.ok_or_else(other_faces);

    let mut particles = vec![None; mesh.rest().positions.len()];
    for ParticleRecord { vertex, vectors } in reader.list()? {
        let [position, velocity, position_change, velocity_change, grip, reaction, slip] = vectors;
        let particle = Particle {
            position,
            velocity,
            position_change,
            velocity_change,
            grip,
            reaction,
            slip,
            ..Particle::default()
        };
        particles[source(vertex)? as usize] = Some(particle);
    }
    let particles = particles.into_iter().collect::<Option<_>>().ok_or_else(other_faces)?;

    let tilts: HashMap<_, _> =
        reader.list::<TiltRecord>()?.into_iter().map(|record| (record.edge, record.tilt)).collect();
    let mut bends = vec![0.0; BEND_SIZE as usize * mesh.rest().adjacency.hinges.len()];
    for (bend, [a, b]) in bends.chunks_mut(BEND_SIZE as usize).zip(hinge_edges(mesh.rest())) {
        bend[BEND_TILT as usize] =
            tilts.get(&[a, b]).copied().or_else(|| tilts.get(&[b, a]).map(|tilt| -tilt)).ok_or_else(other_faces)?;
    }
    let mut read_loads = || -> Result<BTreeMap<u32, Vec3>> {
        reader.list()?.into_iter().map(|LoadRecord { vertex, vector }| Ok((source(vertex)?, vector.into()))).collect()
    };
    Ok(SavedCloth {
        key,
        record,
        fabric,
        particles,
        bends,
        loads: Loads { forces: read_loads()?, impulses: read_loads()? },
    })
}
