//! Cloth that colliders leave no room lies still, keeps its size, and comes free afterwards.

use glam::{DVec3, Vec3};
use toile::{ClothDef, ClothMesh, ColliderDef, ColliderMesh, Mesh, PinDef, Pose, Shape, World};

use super::{mesh_floor, mesh_shape};
use crate::support::ball::ball;
use crate::support::irregular::irregular_sheet;
use crate::support::{GPU, farthest_apart, positions};

fn sheet() -> ClothMesh {
    let (positions, triangles) = irregular_sheet([14, 14], [0.3, 0.3], f64::MIN, 6);
    ClothMesh::new(&Mesh::new(positions, triangles).unwrap()).unwrap()
}

fn step(world: &mut World) -> Vec<DVec3> {
    GPU.run(|encoder| world.step(encoder, 1.0 / 60.0)).unwrap();
    world.cloths().flat_map(|cloth| positions(world, cloth)).collect()
}

/// How far the pinch is closed in each frame: it closes over `closing` frames, holds until frame 70, and opens.
fn closure(frame: u32, closing: u32) -> f32 {
    (frame as f32 / closing as f32).min(1.0).min((90.0 - frame as f32) / 20.0).max(0.0)
}

/// Runs 120 frames, with `pose` before each, and returns the last positions.
#[track_caller]
fn assert_lies_still(world: &mut World, label: &str, mut pose: impl FnMut(&mut World, u32)) -> Vec<DVec3> {
    let mut frames = vec![step(world)];
    for frame in 1..=120 {
        pose(world, frame);
        frames.push(step(world));
    }
    let mesh = sheet();
    let edges = || {
        mesh.triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]].map(|edge| edge.map(|end| end as usize)))
    };
    let stretch = |frame: &Vec<DVec3>| {
        let rest = |[a, b]: [usize; 2]| Vec3::from(mesh.positions()[a]).distance(mesh.positions()[b].into());
        edges().map(|[a, b]| frame[a].distance(frame[b]) / f64::from(rest([a, b]))).fold(0.0, f64::max)
    };
    let stretch = frames.iter().map(stretch).fold(0.0, f64::max);
    let speed = (60..70).map(|frame| 60.0 * farthest_apart(&frames[frame], &frames[frame - 1])).fold(0.0, f64::max);
    assert!(speed < 0.02 && stretch < 1.1, "{label}: {speed} m/s, stretched by {stretch}");
    let contact = GPU.run(|encoder| Ok(world.read_contact_statistics(encoder))).unwrap().wait().unwrap();
    assert_eq!(contact.crossings, 0, "{label}");
    frames.pop().unwrap()
}

/// A leg that starts 1 cm over some layers of cloth on a seat.
fn seated(seat: &Shape, leg: &Shape, layers: u32) -> (World, toile::ColliderId) {
    let mut world = World::new(&GPU.device, &GPU.queue);
    let leg = world.add_collider(&ColliderDef::new(leg.clone()).with_pose(Pose::at([0.0, 0.09, 0.0]))).unwrap();
    world.add_collider(&ColliderDef::new(seat.clone())).unwrap();
    for layer in 0..layers {
        let pose = Pose::at([0.0, 0.001 + 0.002 * layer as f32, 0.0]).with_angles([0.0, 10.0 * layer as f32, 0.0]);
        world.add_cloth(&sheet(), &ClothDef::default().with_pose(pose)).unwrap();
    }
    (world, leg)
}

#[test]
fn cloth_between_a_leg_and_a_seat_lies_still_and_stays_on_the_seat() {
    let (round, faceted) = (Shape::sphere(0.08), mesh_shape(&ball(0.08, 7)));
    let cases = [
        (Shape::Plane, &round, 1, 30),
        (Shape::Plane, &round, 2, 2),
        (Shape::Plane, &faceted, 2, 30),
        (mesh_shape(&mesh_floor()), &round, 1, 30),
        (mesh_shape(&mesh_floor()), &faceted, 1, 5),
    ];
    for (index, (seat, leg, layers, closing)) in cases.into_iter().enumerate() {
        let (mut world, leg) = seated(&seat, leg, layers);
        let last = assert_lies_still(&mut world, &format!("case {index}"), |world, frame| {
            world.move_collider(leg, Pose::at([0.0, 0.09 - 0.03 * closure(frame, closing), 0.0])).unwrap();
        });
        assert!(last.iter().all(|position| (0.0005..0.005).contains(&position.y)), "case {index}");

        // The leg meets the cloth again once it has room.
        let cloth = world.cloths().last().unwrap();
        world.set_gravity([0.0, 9.81, 0.0]).unwrap();
        (0..8).for_each(|_| drop(step(&mut world)));
        assert!(
            positions(&world, cloth).iter().all(|position| position.distance(0.09 * DVec3::Y) > 0.075),
            "case {index}"
        );
    }
}

#[test]
fn cloth_in_an_armpit_lies_still_and_hangs_free_afterwards() {
    // One mesh of two balls, which deforms until they overlap.
    let one = ball(0.08, 7);
    let body = |gap: f32| -> Vec<[f32; 3]> {
        let side = |sign: f32| one.positions().iter().map(move |&[x, y, z]| [x, y, z + sign * (0.08 + gap / 2.0)]);
        side(-1.0).chain(side(1.0)).collect()
    };
    let count = one.positions().len() as u32;
    let triangles = one.triangles().iter().flat_map(|&triangle| [triangle, triangle.map(|vertex| vertex + count)]);
    let mesh = ColliderMesh::new(&Mesh::new(body(0.02), triangles.collect()).unwrap()).unwrap();

    let mut world = World::new(&GPU.device, &GPU.queue);
    let collider = world.add_collider(&ColliderDef::new(Shape::Mesh(mesh))).unwrap();
    let upright = Pose::default().with_angles([90.0, 0.0, 0.0]);
    let cloth = world.add_cloth(&sheet(), &ClothDef::default().with_pose(upright)).unwrap();
    world.add_pin(cloth, &PinDef::new(0..14)).unwrap();
    let last = assert_lies_still(&mut world, "armpit", |world, frame| {
        world.deform_collider(collider, &body(0.02 - 0.04 * closure(frame, 20))).unwrap();
    });
    assert!(last.iter().all(|position| [-0.09, 0.09].iter().all(|&z| position.distance(z * DVec3::Z) > 0.078)));
}

#[test]
fn a_snapshot_in_mid_pinch_resumes_bit_for_bit() {
    let (mut world, leg) = seated(&Shape::Plane, &Shape::sphere(0.08), 1);
    for frame in 1..=12 {
        world.move_collider(leg, Pose::at([0.0, 0.09 - 0.003 * frame as f32, 0.0])).unwrap();
        step(&mut world);
    }
    let snapshot = GPU.run(|encoder| Ok(world.read_snapshot(encoder))).unwrap().wait().unwrap();
    let expected = step(&mut world);
    world.reset();
    step(&mut world);
    GPU.run(|encoder| world.restore(encoder, &snapshot)).unwrap();
    assert!(step(&mut world) == expected);
}
