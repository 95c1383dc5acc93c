//! From a world to a snapshot's bytes.

use bytemuck::{pod_collect_to_vec, pod_read_unaligned};

use super::body::BodiesToSave;
use super::character::CharacterToSave;
use super::cloth::{cloth_record, work_record, write_cloth, write_contact_state, write_pinches, write_stuck_vertices};
use super::collider::{SavedShape, collider_record};
use super::constraint::write_constraints;
use super::direction::DirectionToSave;
use super::emitter::{write_densities, write_emitters, write_particles};
use super::format::Writer;
use super::locking::write_locking;
use super::material::write_material;
use super::mesh_keys::fingerprint;
use super::pin::write_pins;
use super::settings::{world_record, write_linear_solve, write_method};
use super::skeleton::{write_skeletons, write_skin};
use super::user_data::write_user_data;
use crate::bodies;
use crate::compute::{BufferId, layout};
use crate::gpu::Readback;
use crate::handle::ClothId;
use crate::mesh::ClothMesh;
use crate::objects::{ClothDef, Loads, Objects};
use crate::step::{Parts, Stepper};

/// What the CPU has of a cloth, copied so that later changes do not reach the snapshot.
struct ClothToSave {
    fingerprint: u64,
    mesh: ClothMesh,
    def: ClothDef,
    loads: Loads,
    character: CharacterToSave,
}

/// The runs of the snapshot that need nothing from the GPU, in the order in which they stand in it.
#[derive(Default)]
struct CpuSections {
    pins: Writer,
    skeletons: Writer,
    method: Writer,
    constraints_and_emitters: Writer,
    host_state: Writer,
    linear_solve_and_densities: Writer,
}

impl CpuSections {
    fn new(stepper: &Stepper, objects: &Objects) -> Self {
        let mut sections = Self::default();
        write_pins(&mut sections.pins, objects);
        write_skeletons(&mut sections.skeletons, &objects.skeletons);
        for collider in objects.colliders.values() {
            write_skin(&mut sections.skeletons, collider.skin.as_ref().map(|(skeleton, skin)| (*skeleton, skin)));
        }
        write_method(&mut sections.method, stepper.settings());
        write_constraints(&mut sections.constraints_and_emitters, objects);
        write_emitters(&mut sections.constraints_and_emitters, objects);
        let host = &mut sections.host_state;
        host.list(objects.cloths.oldest_first().iter().map(|(_, cloth)| u32::from(cloth.is_paused)));
        write_user_data(host, &objects.cloths);
        write_user_data(host, &objects.pins);
        write_user_data(host, &objects.colliders);
        write_user_data(host, &objects.skeletons);
        write_user_data(host, &objects.constraints);
        write_user_data(host, &objects.emitters);
        for (_, cloth) in objects.cloths.oldest_first() {
            write_locking(host, &cloth.def.fabric, &cloth.region_fabrics);
        }
        write_linear_solve(&mut sections.linear_solve_and_densities, stepper.settings());
        write_densities(&mut sections.linear_solve_and_densities, objects);
        sections
    }
}

/// The world must have been uploaded.
pub(crate) fn save(encoder: &mut wgpu::CommandEncoder, stepper: &Stepper, parts: &Parts<'_>) -> Readback<Vec<u8>> {
    let Parts { objects, systems, compute } = parts;
    let mut start = Writer::new();
    start.list([world_record(stepper.clock(), &objects.environment, stepper.settings())]);
    start.list(objects.colliders.iter().map(|(key, collider)| collider_record(key, collider)));
    let sections = CpuSections::new(stepper, objects);

    let (mut sources, mut cloths) = (Vec::new(), Vec::new());
    for (key, cloth) in objects.cloths.oldest_first() {
        let character = CharacterToSave::new(cloth, &objects.colliders);
        sources.extend([
            compute.buffers.source(BufferId::Cloths, &(key.slot..key.slot + 1)),
            compute.buffers.source(BufferId::Particles, &cloth.allocation.tiles),
            compute.buffers.source(BufferId::HingeState, &cloth.allocation.hinges),
            compute.buffers.source(BufferId::SurfaceBindings, &character.bound_vertices),
            compute.buffers.source(BufferId::InternalState, &systems.forces.internal_state(ClothId(key))),
        ]);
        cloths.push(ClothToSave {
            fingerprint: fingerprint(&cloth.welded_mesh, cloth.is_open),
            mesh: cloth.mesh.clone(),
            def: cloth.def,
            loads: cloth.loads.clone(),
            character,
        });
    }
    let shapes: Vec<_> = objects.colliders.values().map(SavedShape::new).collect();
    for shape in &shapes {
        let buffers = [BufferId::ColliderVertices, BufferId::ColliderTargets];
        sources.extend(buffers.map(|buffer| compute.buffers.source(buffer, &shape.deformed_vertices)));
    }
    for (_, emitter) in objects.emitters.oldest_first() {
        sources.push(compute.buffers.source(BufferId::FreeParticles, &emitter.particles));
    }
    let (direction, first_of_direction) = (DirectionToSave::new(objects), sources.len());
    sources.extend(DirectionToSave::sources(objects, &compute.buffers));
    let (bodies, first_of_bodies) = (BodiesToSave::new(objects), sources.len());
    sources.extend(objects.bodies().flat_map(|body| bodies::state::sources(&compute.buffers, &body)));
    let (next_substep, wakes_all) = (stepper.clock().substeps as u32, stepper.wakes_all());

    Readback::gather(&compute.device, encoder, &sources, move |parts| {
        let (parts, of_bodies) = parts.split_at(first_of_bodies);
        let (parts, of_direction) = parts.split_at(first_of_direction);
        let (of_cloths, rest) = parts.split_at(5 * cloths.len());
        let (of_shapes, of_emitters) = rest.split_at(2 * shapes.len());
        let cloths = cloths.iter().zip(of_cloths.as_chunks::<5>().0);
        let mut writer = start.clone();
        writer.list(cloths.clone().map(|(cloth, [record, ..])| {
            cloth_record(cloth.fingerprint, &cloth.def.fabric, &pod_read_unaligned(record), next_substep)
        }));
        for (cloth, [_, particles, hinges, ..]) in cloths.clone() {
            write_cloth(
                &mut writer,
                &cloth.mesh,
                &cloth.loads,
                &pod_collect_to_vec(particles),
                &pod_collect_to_vec(hinges),
            );
        }
        writer.append(&sections.pins);
        for (shape, [vertices, targets]) in shapes.iter().zip(of_shapes.as_chunks().0) {
            shape.write(&mut writer, &pod_collect_to_vec(vertices), &pod_collect_to_vec(targets));
        }
        for (cloth, [_, particles, ..]) in cloths.clone() {
            write_contact_state(&mut writer, &cloth.mesh, &cloth.def, &pod_collect_to_vec(particles));
        }
        writer.append(&sections.skeletons);
        for (cloth, [.., bindings, _]) in cloths.clone() {
            cloth.character.write(&mut writer, &cloth.mesh.rest().input_indices, &pod_collect_to_vec(bindings));
        }
        writer.append(&sections.method);
        for (cloth, [record, .., internal_state]) in cloths.clone() {
            write_material(&mut writer, &cloth.mesh, &cloth.def, &pod_collect_to_vec(internal_state));
            let still_time = pod_read_unaligned::<layout::Cloth>(record).state.still_time;
            writer.list([if wakes_all { 0.0 } else { still_time }]);
        }
        writer.append(&sections.constraints_and_emitters);
        of_emitters.iter().for_each(|particles| write_particles(&mut writer, &pod_collect_to_vec(particles)));
        writer.append(&sections.host_state);
        for (cloth, [_, particles, ..]) in cloths.clone() {
            write_pinches(&mut writer, &cloth.mesh, &pod_collect_to_vec(particles));
        }
        writer.append(&sections.linear_solve_and_densities);
        writer.list(cloths.clone().map(|(_, [record, ..])| work_record(&pod_read_unaligned(record))));
        for (cloth, [_, particles, ..]) in cloths {
            write_stuck_vertices(&mut writer, &cloth.mesh, &pod_collect_to_vec(particles));
        }
        direction.write(&mut writer, of_direction);
        bodies.write(&mut writer, of_bodies, next_substep, wakes_all);
        writer.finish()
    })
}
