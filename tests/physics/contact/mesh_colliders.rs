//! Mesh colliders that deform, from the CPU and from a host's buffer.

use glam::DVec3;
use toile::wgpu::{self, util::DeviceExt};
use toile::{ColliderId, Mesh, VertexLayout};

use super::{mesh_shape, replace_collider};
use crate::support::ball::ball;
use crate::support::{GPU, Recording, scene_from};

const SHEET: &str = "
    cloth = [{ grid = { vertices = [12, 12], size = [0.6, 0.6] }, translate = [0, 0.12, 0] }]
    collider = [{ shape = 'plane', friction = 1 }]";

fn start(mesh: &Mesh) -> (Recording, ColliderId) {
    let mut collider = None;
    let recording = Recording::start(&scene_from(SHEET, &[]), |world| {
        collider = Some(replace_collider(world, |def| def.shape = mesh_shape(mesh)))
    });
    (recording, collider.unwrap())
}

/// The ball grows into a tall egg.
fn grown(mesh: &Mesh, frame: u32) -> Vec<[f32; 3]> {
    mesh.positions().iter().map(|&[x, y, z]| [x, y * (1.0 + 0.1 * frame as f32), z]).collect()
}

#[test]
fn a_growing_mesh_lifts_cloth_the_same_from_the_cpu_or_a_buffer() {
    let mesh = ball(0.1, 6);
    let [mut from_cpu, from_buffer] = [false, true].map(|through_buffer| {
        let (mut recording, collider) = start(&mesh);
        for frame in 1..=30 {
            let (world, positions) = (recording.playback.world_mut(), grown(&mesh, frame));
            if through_buffer {
                let padded: Vec<_> = positions.iter().map(|&[x, y, z]| [f32::NAN, x, y, z, f32::NAN]).collect();
                let (contents, usage) = (bytemuck::cast_slice(&padded), wgpu::BufferUsages::STORAGE);
                let buffer =
                    GPU.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage });
                GPU.run(|encoder| world.deform_collider_from(encoder, collider, &buffer, &VertexLayout::new(4, 20)))
                    .unwrap();
            } else {
                world.deform_collider(collider, &positions).unwrap();
            }
            // Just over three substeps, so that the simulation ends just behind the frame.
            recording.record(1, 0.016667);
            let soup = recording.frames.last_mut().unwrap();
            soup.positions.splice(144.., positions.iter().map(|position| DVec3::from(position.map(f64::from))));
        }
        recording
    });
    from_cpu.assert_uncrossed_from(0, "egg");
    assert!(from_cpu.last().iter().any(|position| position.y > 0.35));
    assert!(from_cpu.last() == from_buffer.last());
}

#[test]
fn a_mesh_goes_on_deforming_while_there_is_no_cloth() {
    let mesh = ball(0.1, 4);
    let (mut recording, collider) = start(&mesh);
    let world = recording.playback.world_mut();
    let cloth = world.cloths().next().unwrap();
    let sheet = world.mesh(cloth).unwrap().clone();
    world.remove_cloth(cloth).unwrap();
    world.deform_collider(collider, &grown(&mesh, 30)).unwrap();
    (0..2).for_each(|_| GPU.run(|encoder| world.step(encoder, 0.016667)).unwrap());

    // A collider whose deformation was still pending would lift the low sheet.
    let mut low = toile::ClothDef::default().with_pose(toile::Pose::at([0.0, 0.2, 0.0]));
    low.self_collision = false;
    world.add_cloth(&sheet, &low).unwrap();
    recording.record(1, 0.016667);
    assert!(recording.last().iter().all(|position| position.y < 0.25));
}

#[test]
fn wrong_vertices_are_refused() {
    let mesh = ball(0.1, 2);
    let (mut recording, collider) = start(&mesh);
    let world = recording.playback.world_mut();
    let sphere = world.add_collider(&toile::ColliderDef::new(toile::Shape::sphere(1.0))).unwrap();
    for (collider, positions, cause) in [
        (collider, &mesh.positions()[1..], "24 vertices"),
        (collider, &[[f32::NAN; 3]; 24], "NaN"),
        (sphere, mesh.positions(), "no mesh"),
    ] {
        assert!(world.deform_collider(collider, positions).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn cloth_stays_in_a_hollow_mesh_and_is_pushed_out_of_a_solid_one() {
    let mesh = ball(0.5, 6);
    for (shape, stays) in
        [(toile::Shape::Mesh(toile::ColliderMesh::hollow(&mesh).unwrap()), true), (mesh_shape(&mesh), false)]
    {
        let scene = scene_from(SHEET, &["cloth.0.translate=[0,0.35,0]", "cloth.0.grid.size=[0.3,0.3]"]);
        let mut recording = Recording::start(&scene, |world| _ = replace_collider(world, |def| def.shape = shape));
        recording.record(40, 1.0 / 60.0);
        recording.assert_uncrossed_from(40, "ball");
        assert_eq!(recording.last()[66].y < 0.0, stays);
        assert!(recording.last()[66].length() < 0.55);
    }
}
