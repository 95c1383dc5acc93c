//! Cloth at rest costs nothing, and wakes for whatever should move it.

use toile::{Air, ClothDef, ClothMesh, ColliderDef, Mesh, Pose, Shape, World};

use crate::support::{Film, GPU, farthest_apart, scene_from, statistics};

const FRAME: f32 = 1.0 / 60.0;

/// A sheet that has lain on a floor until it slept.
fn asleep() -> Film {
    let scene = "
        frames = 50
        collider = [{ shape = 'plane' }]
        [[cloth]]
        grid = { vertices = [8, 8], size = [0.5, 0.5] }
        translate = [0, 0.001, 0]
        pin = [{ vertices = [0], keys = [{ time = 2 }, { time = 3, translate = [0, 0.5, 0] }] }]";
    Film::of(&scene_from(scene, &[]))
}

fn dispatches_of_a_frame(film: &mut Film) -> u64 {
    let before = film.playback.world().workload().dispatches;
    film.roll(1, FRAME);
    film.playback.world().workload().dispatches - before
}

#[test]
fn a_sleeping_world_only_publishes_until_its_pin_moves() {
    let mut film = asleep();
    assert_eq!(dispatches_of_a_frame(&mut film), 1);
    film.roll(79, FRAME);
    assert!(film.cloth(50) == film.cloth(119) && film.last()[1].y > 0.02);
}

#[test]
fn wind_a_push_a_lowered_floor_and_a_rolling_ball_each_wake_it() {
    let changes: [fn(&mut World, u32); 4] = [
        |world, _| {
            let mut air = Air::default();
            air.wind = [0.0, 8.0, 0.0];
            world.set_air(air).unwrap();
        },
        |world, _| world.apply_force(world.cloths().next().unwrap(), 63, [0.0, 0.1, 0.0]).unwrap(),
        |world, _| world.move_collider(world.colliders().next().unwrap(), Pose::at([0.0, -0.2, 0.0])).unwrap(),
        |world, frame| {
            let pose = Pose::at([0.0, -0.4 + 0.03 * frame as f32, 0.0]);
            world.move_collider(world.colliders().last().unwrap(), pose).unwrap();
        },
    ];
    for (index, change) in changes.into_iter().enumerate() {
        let mut film = asleep();
        let ball = ColliderDef::new(Shape::sphere(0.1)).with_pose(Pose::at([0.0, -0.4, 0.0]));
        film.playback.world_mut().add_collider(&ball).unwrap();
        film.roll(40, FRAME);
        assert_eq!(dispatches_of_a_frame(&mut film), 1);
        for frame in 0..14 {
            change(film.playback.world_mut(), frame);
            film.roll(1, FRAME);
        }
        assert!(farthest_apart(film.last(), film.cloth(90)) > 0.02, "change {index}");
    }
}

#[test]
fn it_sleeps_beside_a_falling_cloth_and_wakes_to_catch_it() {
    let mut film = asleep();
    let world = film.playback.world_mut();
    let sleeper = world.cloths().next().unwrap();
    let mesh = ClothMesh::new(&Mesh::grid([5, 5], [0.2, 0.2]).unwrap()).unwrap();
    world.add_cloth(&mesh, &ClothDef::default().with_pose(Pose::at([0.0, 1.4, 0.0]))).unwrap();
    let mut iterations_after = |frames: u32| {
        film.roll(frames, FRAME);
        statistics(film.playback.world_mut(), sleeper).iterations
    };
    let counts = [33, 4, 30].map(&mut iterations_after);
    assert!(counts[0] == counts[1] && counts[2] > counts[1], "{counts:?}");
    film.assert_uncrossed_from(51, "catch");
    assert!(film.last()[64 + 12].y < 0.02);
}

#[test]
fn a_snapshot_keeps_it_asleep() {
    let [mut film, mut other] = [asleep(), asleep()];
    other.playback.world_mut().reset();
    let snapshot = GPU.run(|encoder| Ok(film.playback.world_mut().read_snapshot(encoder))).unwrap().wait().unwrap();
    GPU.run(|encoder| other.playback.world_mut().restore(encoder, &snapshot)).unwrap();
    [&mut film, &mut other].into_iter().for_each(|film| film.roll(75, FRAME));
    assert!(film.last() == other.last());
}
