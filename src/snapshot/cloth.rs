//! A cloth's particles, hinges and loads in a snapshot.

use std::collections::{BTreeMap, HashMap};

use glam::Vec3;

use super::format::{
    ClothRecord, ContactStateRecord, FilterRecord, LoadRecord, ParticleRecord, PinchRecord, Reader, TiltRecord,
    WorkRecord, Writer, damaged,
};
use super::mesh_keys::{fingerprint, hinge_edges};
use crate::compute::layout::{self, ClothState, HINGE_TILT, HINGE_WORDS, Particle};
use crate::error::{Error, Result};
use crate::fabric::{Fabric, Model};
use crate::handle::{ClothId, Slots};
use crate::mesh::ClothMesh;
use crate::objects::{Cloth, ClothDef, Loads};

pub(super) fn cloth_record(fingerprint: u64, fabric: &Fabric, cloth: &layout::Cloth, next_substep: u32) -> ClothRecord {
    let Fabric { density, stretch, shear, bend, poisson, damping, thickness, friction, .. } = *fabric;
    ClothRecord {
        fingerprint,
        density,
        stretch,
        shear,
        bend,
        poisson,
        damping,
        thickness,
        friction,
        origin: cloth.state.origin,
        has_history: (cloth.setup.restart_at != next_substep).into(),
        converged: cloth.state.converged,
        iterations: cloth.state.total_iterations,
        unconverged_steps: cloth.state.unconverged_steps,
        failed_steps: cloth.state.failed_steps,
        residual: cloth.state.relative_residual,
    }
}

pub(super) fn write_cloth(
    writer: &mut Writer,
    mesh: &ClothMesh,
    loads: &Loads,
    particles: &[Particle],
    hinge_state: &[f32],
) {
    let inputs = &mesh.rest().input_indices;
    writer.list(inputs.iter().zip(particles).map(|(&vertex, p)| ParticleRecord {
        vertex,
        vectors: [p.position, p.velocity, p.position_change, p.velocity_change, p.pin_offset, p.reaction, p.slip],
    }));
    let tilts = hinge_state.chunks(HINGE_WORDS as usize).map(|bend| bend[HINGE_TILT as usize]);
    writer.list(hinge_edges(mesh.rest()).zip(tilts).map(|(edge, tilt)| TiltRecord { edge, tilt }));
    let mut write_loads = |loads: &BTreeMap<u32, Vec3>| {
        writer.list(
            loads
                .iter()
                .map(|(&vertex, &vector)| LoadRecord { vertex: inputs[vertex as usize], vector: vector.into() }),
        );
    };
    write_loads(&loads.forces);
    write_loads(&loads.impulses);
}

pub(super) fn write_contact_state(writer: &mut Writer, mesh: &ClothMesh, def: &ClothDef, particles: &[Particle]) {
    writer.list([FilterRecord { self_collision: def.self_collision.into(), layers: def.layers, mask: def.mask }]);
    writer.list(mesh.rest().input_indices.iter().zip(particles).map(|(&vertex, p)| ContactStateRecord {
        vertex,
        displacement: p.displacement,
        side_state: p.side_state,
        untangle_direction: p.untangle_direction,
        crossing_time: p.crossing_time,
    }));
}

pub(super) struct SavedCloth {
    pub id: ClothId,
    pub record: ClothRecord,
    pub fabric: Fabric,
    pub model: Model,
    pub internal_state: Vec<[f32; 4]>,
    pub still_time: f32,
    work: WorkRecord,
    pub filter: FilterRecord,
    pub particles: Vec<Particle>,
    pub hinge_state: Vec<f32>,
    pub loads: Loads,
}

impl SavedCloth {
    pub fn state(&self) -> ClothState {
        let record = &self.record;
        ClothState {
            origin: record.origin,
            converged: record.converged.min(1),
            total_iterations: record.iterations,
            unconverged_steps: record.unconverged_steps,
            failed_steps: record.failed_steps,
            relative_residual: record.residual,
            still_time: self.still_time,
            solves: self.work.solves,
            multiplied_rows: self.work.multiplied_rows,
            ..ClothState::default()
        }
    }
}

/// Whether each cloth's seams are open in the snapshot, oldest first. The reader must be at the cloths' records.
pub(super) fn read_open_seams(reader: &mut Reader<'_>, cloths: &Slots<Cloth>) -> Result<Vec<(ClothId, bool)>> {
    let is_open = |cloth: &Cloth, record: ClothRecord| record.fingerprint == fingerprint(&cloth.welded_mesh, true);
    let records = cloths.oldest_first().into_iter().zip(reader.list()?);
    Ok(records.map(|((key, cloth), record)| (ClothId(key), is_open(cloth, record))).collect())
}

pub(super) fn read_cloths(reader: &mut Reader<'_>, cloths: &Slots<Cloth>) -> Result<Vec<SavedCloth>> {
    let records: Vec<ClothRecord> = reader.list()?;
    let cloths = cloths.oldest_first();
    if !records
        .iter()
        .map(|record| record.fingerprint)
        .eq(cloths.iter().map(|(_, cloth)| fingerprint(&cloth.welded_mesh, cloth.is_open)))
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
        .map(|(record, (key, cloth))| read_cloth(reader, record, ClothId(key), &cloth.mesh))
        .collect()
}

fn read_cloth(reader: &mut Reader<'_>, record: ClothRecord, id: ClothId, mesh: &ClothMesh) -> Result<SavedCloth> {
    let ClothRecord { density, stretch, shear, bend, poisson, damping, thickness, friction, .. } = record;
    let fabric = Fabric { density, stretch, shear, bend, poisson, damping, thickness, friction, ..Fabric::COTTON };
    fabric.check()?;
    let other_faces =
        || Error::invalid("snapshot", "is of a mesh with the same vertices but other faces; use the same mesh");
    let simulated = |vertex| mesh.simulated_index("snapshot", vertex)?.ok_or_else(other_faces);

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
        particles[simulated(vertex)? as usize] = Some(particle);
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
        reader
            .list()?
            .into_iter()
            .map(|LoadRecord { vertex, vector }| Ok((simulated(vertex)?, vector.into())))
            .collect()
    };
    Ok(SavedCloth {
        id,
        record,
        fabric,
        model: Default::default(),
        internal_state: Vec::new(),
        still_time: 0.0,
        work: WorkRecord { solves: 0, multiplied_rows: [0; 2] },
        // In version 1, cloth met every collider, and no cloth.
        filter: FilterRecord { self_collision: 0, layers: 2, mask: 1 },
        particles,
        hinge_state,
        loads: Loads { forces: read_loads()?, impulses: read_loads()? },
    })
}

pub(super) fn read_contact_state(reader: &mut Reader<'_>, saved: &mut SavedCloth, mesh: &ClothMesh) -> Result<()> {
    if reader.version >= 2 {
        saved.filter = reader.one()?;
        for ContactStateRecord { vertex, displacement, side_state, untangle_direction, crossing_time } in
            reader.list()?
        {
            let particle =
                &mut saved.particles[mesh.simulated_index("snapshot", vertex)?.ok_or_else(damaged)? as usize];
            (particle.displacement, particle.side_state, particle.untangle_direction, particle.crossing_time) =
                (displacement, side_state, untangle_direction, crossing_time);
        }
    }
    Ok(())
}

pub(super) fn write_pinches(writer: &mut Writer, mesh: &ClothMesh, particles: &[Particle]) {
    let pinched = mesh.rest().input_indices.iter().zip(particles).filter(|(_, particle)| particle.pinch_support != 0);
    writer.list(pinched.map(|(&vertex, particle)| PinchRecord { vertex, support: particle.pinch_support }));
}

pub(super) fn read_pinches(reader: &mut Reader<'_>, saved: &mut SavedCloth, mesh: &ClothMesh) -> Result<()> {
    for PinchRecord { vertex, support } in if reader.version < 5 { Vec::new() } else { reader.list()? } {
        let vertex = mesh.simulated_index("snapshot", vertex)?.ok_or_else(damaged)?;
        saved.particles[vertex as usize].pinch_support = support;
    }
    Ok(())
}

pub(super) fn write_stuck_vertices(writer: &mut Writer, mesh: &ClothMesh, particles: &[Particle]) {
    let stuck = mesh.rest().input_indices.iter().zip(particles).filter(|(_, particle)| particle.is_stuck != 0);
    writer.list(stuck.map(|(&vertex, _)| vertex));
}

pub(super) fn read_stuck_vertices(reader: &mut Reader<'_>, saved: &mut SavedCloth, mesh: &ClothMesh) -> Result<()> {
    for vertex in if reader.version < 6 { Vec::new() } else { reader.list()? } {
        saved.particles[mesh.simulated_index("snapshot", vertex)?.ok_or_else(damaged)? as usize].is_stuck = 1;
    }
    Ok(())
}

pub(super) fn work_record(cloth: &layout::Cloth) -> WorkRecord {
    WorkRecord { solves: cloth.state.solves, multiplied_rows: cloth.state.multiplied_rows }
}

pub(super) fn read_work(reader: &mut Reader<'_>, cloths: &mut [SavedCloth]) -> Result<()> {
    let records = if reader.version < 6 { Vec::new() } else { reader.list()? };
    cloths.iter_mut().zip(records).for_each(|(cloth, record)| cloth.work = record);
    Ok(())
}
