//! Bodies with no cloth: in flight, on colliders and on each other.

use glam::{DQuat, DVec3, Quat};
use toile::{ColliderDef, ColliderId, ColliderMesh, Mesh, Pose, Shape, World};

use super::{GRAVITY, exact, run, state};
use crate::support::{GPU, assert_within};

fn world_with(defs: &[ColliderDef]) -> (World, Vec<ColliderId>) {
    let mut world = World::new(&GPU.device, &GPU.queue);
    let ids = defs.iter().map(|def| world.add_collider(def).unwrap()).collect();
    (world, ids)
}

fn body(shape: Shape, position: [f32; 3], velocity: [f32; 3]) -> ColliderDef {
    let mut def = ColliderDef::new(shape).with_pose(Pose::at(position)).with_mass(1.0).with_friction(0.4);
    def.velocity = velocity;
    def
}

fn mesh_shape(mesh: &Mesh) -> Shape {
    Shape::Mesh(ColliderMesh::new(mesh).unwrap())
}

/// Floors whose top is at y = 0: a plane, a box and an open mesh.
fn floors() -> [ColliderDef; 3] {
    [
        ColliderDef::new(Shape::Plane),
        ColliderDef::new(Shape::cuboid([4.0, 0.2, 4.0])).with_pose(Pose::at([0.3, -0.1, 0.0])),
        ColliderDef::new(mesh_shape(&Mesh::grid([23, 17], [4.0, 4.0]).unwrap())),
    ]
}

#[test]
fn a_thrown_body_follows_a_parabola_and_keeps_its_angular_momentum() {
    let size = [0.3, 0.1, 0.2];
    let mut def = body(Shape::cuboid(size), [0.0; 3], [2.0, 3.0, 0.0]);
    def.angular_velocity = [100.0, 40.0, 200.0];
    let (mut world, ids) = world_with(&[def.clone()]);
    run(&mut world, 60);
    let end = state(&mut world, ids[0]);
    assert!(exact(end.pose.position()).distance(DVec3::new(2.0, 3.0 - GRAVITY / 2.0, 0.0)) < 2e-3, "{end:?}");
    let inertia = (exact(size).length_squared() - exact(size) * exact(size)) / 12.0;
    let momentum = |rotation: DQuat, spin| rotation * (inertia * (rotation.inverse() * exact(spin)));
    let before = momentum(DQuat::IDENTITY, def.angular_velocity);
    let after = momentum(Quat::from_array(end.pose.rotation()).as_dquat(), end.angular_velocity);
    assert!(after.distance(before) < 0.01 * before.length(), "{before} became {after}");
    assert!(exact(end.angular_velocity).distance(exact(def.angular_velocity)) > 20.0, "it does not tumble");
}

#[test]
fn a_box_slides_as_far_as_coulombs_law_gives_and_then_sleeps() {
    for floor in floors() {
        let (mut world, ids) =
            world_with(&[body(Shape::cuboid([0.2, 0.1, 0.15]), [0.0, 0.0505, 0.0], [2.0, 0.0, 0.0]), floor]);
        run(&mut world, 90);
        let end = state(&mut world, ids[0]);
        assert_within(end.pose.position()[0].into(), 4.0 / (2.0 * 0.4 * GRAVITY), 0.05);
        assert!(end.is_asleep && (0.05..0.051).contains(&end.pose.position()[1]), "{end:?}");
    }
}

#[test]
fn a_sliding_ball_comes_to_roll_at_five_sevenths_of_its_speed() {
    for floor in floors() {
        let (mut world, ids) = world_with(&[body(Shape::sphere(0.1), [-0.5, 0.1, 0.0], [2.0, 0.0, 0.0]), floor]);
        run(&mut world, 30);
        let end = state(&mut world, ids[0]);
        assert_within(end.velocity[0].into(), 2.0 * 5.0 / 7.0, 0.03);
        assert_within(-0.1 * f64::from(end.angular_velocity[2]).to_radians(), end.velocity[0].into(), 0.01);
    }
}

#[test]
fn a_box_holds_on_a_slope_under_its_angle_of_friction_and_slides_above_it() {
    for degrees in [18.0_f64, 28.0] {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let block = body(Shape::cuboid([0.2, 0.1, 0.15]), [0.0, 0.0505, 0.0], [0.0; 3]);
        let (mut world, ids) = world_with(&[block, ColliderDef::new(Shape::Plane)]);
        world.set_gravity((GRAVITY * DVec3::new(sine, -cosine, 0.0)).as_vec3().into()).unwrap();
        let [before, after] = [(); 2].map(|()| {
            run(&mut world, 30);
            state(&mut world, ids[0])
        });
        if sine < 0.4 * cosine {
            assert!(after.is_asleep && after.pose.position()[0] < 2e-3, "{after:?}");
        } else {
            assert_within(
                2.0 * f64::from(after.velocity[0] - before.velocity[0]),
                GRAVITY * (sine - 0.4 * cosine),
                0.06,
            );
        }
    }
}

#[test]
fn every_shape_lands_on_a_thin_floor_at_20_metres_a_second() {
    let tetrahedron = [[0.0, 0.0, 0.0], [0.2, 0.0, 0.0], [0.0, 0.2, 0.0], [0.0, 0.0, 0.2]];
    let shapes = [
        Shape::sphere(0.1),
        Shape::capsule(0.05, 0.2),
        Shape::cuboid([0.2, 0.1, 0.15]),
        Shape::rounded_cuboid([0.2, 0.1, 0.15], 0.02),
        Shape::cylinder(0.1, 0.1),
        Shape::torus(0.1, 0.03),
        Shape::ellipsoid([0.1, 0.05, 0.08]),
        Shape::hyperboloid(0.05, 0.1, 0.15),
        mesh_shape(&Mesh::new(tetrahedron.to_vec(), vec![[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]).unwrap()),
        mesh_shape(&Mesh::grid([3, 3], [0.2, 0.2]).unwrap()),
    ];
    let floor = ColliderDef::new(mesh_shape(&Mesh::grid([3, 3], [30.0, 30.0]).unwrap()));
    for shape in shapes {
        let vertices = shape.surface().unwrap().positions().to_vec();
        let def = body(shape, [0.0; 3], [0.0, -20.0, 0.0])
            .with_pose(Pose::at([1.3, 0.6, 2.9]).with_angles([25.0, 0.0, 10.0]));
        let (mut world, ids) = world_with(&[def.clone(), floor.clone()]);
        for frame in 0..12 {
            run(&mut world, 1);
            let now = state(&mut world, ids[0]);
            let height = |&vertex: &[f32; 3]| (Quat::from_array(now.pose.rotation()) * glam::Vec3::from(vertex)).y;
            let lowest = now.pose.position()[1] + vertices.iter().map(height).fold(f32::MAX, f32::min);
            assert!(lowest > 0.0, "{:?} is {lowest} m under the floor in frame {frame}", def.shape);
            assert!(exact(now.velocity).length() < if frame < 4 { 20.5 } else { 12.0 }, "{:?}: {now:?}", def.shape);
        }
    }
}

#[test]
fn two_bodies_that_meet_keep_their_momentum_and_gain_no_energy() {
    let light = body(Shape::sphere(0.1), [-0.3, 0.0, 0.0], [3.0, 0.0, 0.0]);
    let heavy = body(Shape::cuboid([0.2; 3]), [0.0; 3], [0.0; 3]).with_mass(3.0);
    let (mut world, ids) = world_with(&[light, heavy]);
    world.set_gravity([0.0; 3]).unwrap();
    run(&mut world, 20);
    let [a, b] = [0, 1].map(|index| f64::from(state(&mut world, ids[index]).velocity[0]));
    assert_within(a + 3.0 * b, 3.0, 0.01);
    assert!(a <= b + 1e-3 && a * a + 3.0 * b * b < 9.0, "{a} and {b} m/s");
}

#[test]
fn a_stack_stands_and_sleeps_even_if_it_starts_overlapping() {
    let block = |level: u8| {
        let level = f32::from(level);
        body(
            Shape::cuboid([0.3 - 0.04 * level, 0.1, 0.25 - 0.03 * level]),
            [0.01 * level, 0.048 + 0.098 * level, 0.0],
            [0.0; 3],
        )
    };
    let [_, table, _] = floors();
    let (mut world, ids) = world_with(&[block(0), block(1), block(2), block(3), table]);
    run(&mut world, 150);
    let top = state(&mut world, ids[3]);
    assert!(top.is_asleep && exact(top.pose.position()).distance(DVec3::new(0.03, 0.353, 0.0)) < 4e-3, "{top:?}");
}

#[test]
fn a_moving_collider_wakes_a_body_and_carries_it() {
    let [_, table, _] = floors();
    let (mut world, ids) = world_with(&[body(Shape::cuboid([0.2; 3]), [0.0, 0.101, 0.0], [0.0; 3]), table]);
    run(&mut world, 60);
    assert!(state(&mut world, ids[0]).is_asleep);
    for frame in 1..=30_u8 {
        let travel = 0.5 * (f32::from(frame) / 60.0).powi(2);
        world.move_collider(ids[1], Pose::at([0.3 + travel, travel - 0.1, 0.0])).unwrap();
        run(&mut world, 1);
    }
    let end = exact(state(&mut world, ids[0]).pose.position());
    assert!(end.distance(DVec3::new(0.125, 0.2255, 0.0)) < 3e-3, "{end}");
}
