//! From a world to a snapshot's bytes.

use std::collections::BTreeMap;

use bytemuck::pod_collect_to_vec;
use glam::Vec3;

use super::format::{
    ClothRecord, ColliderRecord, LoadRecord, ParticleRecord, PinRecord, TiltRecord, TrackRecord, WorldRecord, Writer,
    padded_name,
};
use super::{fingerprint, hinge_edges};
use crate::gpu::Readback;
use crate::solve::Table;
use crate::solve::layout::{self, BEND_SIZE, BEND_TILT, Particle};
use crate::world::collider::Collider;
use crate::world::handle::Key;
use crate::world::load::Loads;
use crate::world::track::Track;
use crate::{ClothMesh, Fabric, Integrator, Preconditioner, Shape, World};

impl World {
    /// Reads back all that decides how the world goes on, as bytes that every later release restores.
    /// They hold no mesh: [`World::restore`] needs a world with the same cloths.
    pub fn read_snapshot(&mut self, encoder: &mut wgpu::CommandEncoder) -> Readback<Vec<u8>> {
        self.flush(encoder);
        let mut start = Writer::new();
        start.list([self.world_record()]);
        start.list(self.colliders.iter().map(|(key, collider)| collider_record(key, collider)));

        let cloths = self.cloths.oldest_first();
        let pins = self.pins.iter().filter_map(|(key, pin)| {
            let cloth = cloths.iter().position(|(key, _)| *key == pin.cloth.0)?;
            let inputs = &cloths[cloth].1.mesh.rest().inputs;
            let record = PinRecord {
                slot: key.slot,
                generation: key.generation,
                cloth: cloth as u32,
                track: track_record(&pin.track),
            };
            Some((record, pin.vertices.iter().map(|&vertex| inputs[vertex as usize]).collect::<Vec<_>>()))
        });
        let pins: Vec<_> = pins.collect();
        let sources = cloths.iter().flat_map(|(key, cloth)| {
            [
                (Table::Cloths, &(key.slot..key.slot + 1)),
                (Table::Particles, &cloth.at.tiles),
                (Table::Bends, &cloth.at.hinges),
            ]
            .map(|(table, units)| (self.storage.buffer(table), table.bytes(units)))
        });
        let sources: Vec<_> = sources.collect();
        let cloths: Vec<_> =
            cloths.iter().map(|(_, cloth)| (cloth.mesh.clone(), cloth.def.fabric, cloth.loads.clone())).collect();
        let next_substep = self.clock.substeps as u32;

        Readback::gather(&self.device, encoder, &sources, move |parts| {
            let mut writer = start.clone();
            let cloths = cloths.iter().zip(parts.as_chunks::<3>().0);
            writer.list(cloths.clone().map(|((mesh, fabric, _), [cloth, ..])| {
                cloth_record(mesh, fabric, &bytemuck::pod_read_unaligned(cloth), next_substep)
            }));
            for ((mesh, _, loads), [_, particles, bends]) in cloths {
                write_cloth(&mut writer, mesh, loads, &pod_collect_to_vec(particles), &pod_collect_to_vec(bends));
            }
            writer.list(pins.iter().map(|(record, _)| *record));
            pins.iter().for_each(|(_, vertices)| writer.list(vertices.iter().copied()));
            writer.finish()
        })
    }

    fn world_record(&self) -> WorldRecord {
        let (clock, air, solver) = (&self.clock, &self.air, &self.solver);
        WorldRecord {
            time: clock.time,
            lead: clock.lead,
            duration: clock.duration,
            substeps_done: clock.substeps,
            gust_travel: clock.gust_travel.into(),
            gust_origin: self.gust_origin.unwrap_or_default().into(),
            gravity: self.gravity,
            air_density: air.density,
            wind: air.wind,
            gust: air.gust,
            frame_time: solver.frame_time,
            max_catch_up: solver.max_catch_up,
            substeps: solver.substeps.unwrap_or(0),
            max_iterations: solver.max_iterations.unwrap_or(0),
            tolerance: solver.tolerance.unwrap_or(-1.0),
            integrator: padded_name(Integrator::NAMES, &solver.integrator),
            preconditioner: padded_name(Preconditioner::NAMES, &solver.preconditioner),
        }
    }
}

fn track_record(track: &Track) -> TrackRecord {
    [track.start, track.target, track.shown, track.simulated[1]].map(|pose| {
        let ([x, y, z], [i, j, k, w]) = (pose.position.to_array(), pose.rotation.to_array());
        [x, y, z, i, j, k, w]
    })
}

fn collider_record(key: Key, collider: &Collider) -> ColliderRecord {
    let (shape, sizes) = match collider.def.shape {
        Shape::Plane => (0, [0.0; 4]),
        Shape::Sphere { radius } => (1, [radius, 0.0, 0.0, 0.0]),
        Shape::Capsule { radius, length } => (2, [radius, length, 0.0, 0.0]),
        Shape::Box { size: [x, y, z], rounding } => (3, [x, y, z, rounding]),
    };
    let (track, friction) = (track_record(&collider.track), collider.record().friction);
    ColliderRecord { slot: key.slot, generation: key.generation, track, shape, sizes, friction }
}

fn cloth_record(mesh: &ClothMesh, fabric: &Fabric, cloth: &layout::Cloth, next_substep: u32) -> ClothRecord {
    let Fabric { density, stretch, shear, bend, poisson, damping, thickness, friction } = *fabric;
    ClothRecord {
        fingerprint: fingerprint(mesh),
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

fn write_cloth(writer: &mut Writer, mesh: &ClothMesh, loads: &Loads, particles: &[Particle], bends: &[f32]) {
    let inputs = &mesh.rest().inputs;
    writer.list(inputs.iter().zip(particles).map(|(&vertex, p)| ParticleRecord {
        vertex,
        vectors: [p.position, p.velocity, p.position_change, p.velocity_change, p.grip, p.reaction, p.slip],
    }));
    let tilts = bends.chunks(BEND_SIZE as usize).map(|bend| bend[BEND_TILT as usize]);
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
