//! From a world to a snapshot's bytes.

use std::collections::BTreeMap;

use bytemuck::pod_collect_to_vec;
use glam::Vec3;

use super::collider::{SavedShape, collider_record};
use super::emitter::write_grains;
use super::format::{
    ClothRecord, LoadRecord, ParticleRecord, PinRecord, TiltRecord, TouchRecord, TrackRecord, TravelRecord,
    WorldRecord, Writer, padded_name,
};
use super::method::{write_material, write_method};
use super::skeleton::{write_skeletons, write_skin};
use super::wear::WearToSave;
use super::{fingerprint, hinge_edges};
use crate::gpu::Readback;
use crate::solve::BufferId;
use crate::compute::layout::{self, HINGE_WORDS, HINGE_TILT, Particle};
use crate::world::load::Loads;
use crate::world::track::KinematicTarget;
use crate::{ClothMesh, Fabric, Integrator, Preconditioner, World};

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
            let inputs = &cloths[cloth].1.mesh.rest().input_indices;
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
                (BufferId::Cloths, &(key.slot..key.slot + 1)),
                (BufferId::Particles, &cloth.at.tiles),
                (BufferId::HingeState, &cloth.at.hinges),
            ]
            .map(|(table, units)| (self.buffers.buffer(table), table.bytes(units)))
        });
        let shapes: Vec<_> = self.colliders.iter().map(|(_, collider)| SavedShape::new(collider)).collect();
        let shape_sources = shapes.iter().flat_map(|shape| {
            [BufferId::ColliderVertices, BufferId::ColliderTargets]
                .map(|table| (self.buffers.buffer(table), table.bytes(&shape.moving_points)))
        });
        let mut rigs = Writer::default();
        write_skeletons(&mut rigs, &self.skeletons);
        for (_, collider) in self.colliders.iter() {
            write_skin(&mut rigs, collider.skin.as_ref().map(|(skeleton, skin)| (*skeleton, skin)));
        }
        let wear: Vec<_> = cloths.iter().map(|(_, cloth)| WearToSave::new(cloth, &self.colliders)).collect();
        let bindings =
            wear.iter().map(|wear| (self.buffers.buffer(BufferId::SurfaceBindings), BufferId::SurfaceBindings.bytes(&wear.bound_vertices)));
        let internal_state = cloths
            .iter()
            .map(|(_, cloth)| (self.buffers.buffer(BufferId::InternalState), BufferId::InternalState.bytes(&cloth.internal_state)));
        let (solver, has_changed) = (self.solver, self.has_changed());
        let mut others = Writer::default();
        self.write_constraints(&mut others);
        self.write_emitters(&mut others);
        let emitters = self.emitters.oldest_first().into_iter();
        let free_particles =
            emitters.map(|(_, emitter)| (self.buffers.buffer(BufferId::FreeParticles), BufferId::FreeParticles.bytes(&emitter.free_particles)));
        let sources: Vec<_> = sources.chain(shape_sources).chain(bindings).chain(internal_state).chain(free_particles).collect();
        let cloths: Vec<_> =
            cloths.iter().map(|(_, cloth)| (cloth.mesh.clone(), cloth.def, cloth.loads.clone())).collect();
        let next_substep = self.clock.substeps as u32;

        Readback::gather(&self.device, encoder, &sources, move |parts| {
            let mut writer = start.clone();
            let (parts, shape_parts) = parts.split_at(3 * cloths.len());
            let (shape_parts, binding_parts) = shape_parts.split_at(2 * shapes.len());
            let cloths = cloths.iter().zip(parts.as_chunks::<3>().0);
            writer.list(cloths.clone().map(|((mesh, def, _), [cloth, ..])| {
                cloth_record(mesh, &def.fabric, &bytemuck::pod_read_unaligned(cloth), next_substep)
            }));
            for ((mesh, _, loads), [_, particles, hinge_state]) in cloths.clone() {
                write_cloth(&mut writer, mesh, loads, &pod_collect_to_vec(particles), &pod_collect_to_vec(hinge_state));
            }
            writer.list(pins.iter().map(|(record, _)| *record));
            pins.iter().for_each(|(_, vertices)| writer.list(vertices.iter().copied()));
            for (shape, [points, goals]) in shapes.iter().zip(shape_parts.as_chunks().0) {
                shape.write(&mut writer, &pod_collect_to_vec(points), &pod_collect_to_vec(goals));
            }
            for ((mesh, def, _), [_, particles, _]) in cloths.clone() {
                writer.list([TouchRecord {
                    self_collision: def.self_collision.into(),
                    layers: def.layers,
                    mask: def.mask,
                }]);
                let particles = mesh.rest().input_indices.iter().zip(pod_collect_to_vec::<_, Particle>(particles));
                writer.list(particles.map(|(&vertex, p)| TravelRecord {
                    vertex,
                    displacement: p.displacement,
                    side_state: p.side_state,
                    untangle_direction: p.untangle_direction,
                    crossing_time: p.crossing_time,
                }));
            }
            writer.append(&rigs);
            for ((((mesh, ..), _), wear), bindings) in cloths.clone().zip(&wear).zip(binding_parts) {
                wear.write(&mut writer, &mesh.rest().input_indices, &pod_collect_to_vec(bindings));
            }
            write_method(&mut writer, &solver);
            for (((mesh, def, _), [cloth, ..]), internal_state) in cloths.zip(&binding_parts[wear.len()..]) {
                write_material(&mut writer, mesh, def, &pod_collect_to_vec(internal_state));
                let still_time = bytemuck::pod_read_unaligned::<layout::Cloth>(cloth).state.still_time;
                writer.list([if has_changed { 0.0 } else { still_time }]);
            }
            writer.append(&others);
            for free_particles in &binding_parts[2 * wear.len()..] {
                write_grains(&mut writer, &pod_collect_to_vec(free_particles));
            }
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
            gust_offset: clock.gust_offset.into(),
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

pub(super) fn track_record(track: &KinematicTarget) -> TrackRecord {
    [track.start, track.target, track.interpolated, track.simulated[1]].map(|pose| {
        let ([x, y, z], [i, j, k, w]) = (pose.position.to_array(), pose.rotation.to_array());
        [x, y, z, i, j, k, w]
    })
}

fn cloth_record(mesh: &ClothMesh, fabric: &Fabric, cloth: &layout::Cloth, next_substep: u32) -> ClothRecord {
    let Fabric { density, stretch, shear, bend, poisson, damping, thickness, friction, .. } = *fabric;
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

fn write_cloth(writer: &mut Writer, mesh: &ClothMesh, loads: &Loads, particles: &[Particle], hinge_state: &[f32]) {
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
