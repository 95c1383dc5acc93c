//! Cloth at rest costs nothing, and wakes for whatever should move it.

use toile::{Air, ClothDef, ClothMesh, ColliderDef, Mesh, Pose, Shape, World};

use crate::support::{GPU, Recording, farthest_apart, scene_from, statistics};

const FRAME: f32 = 1.0 / 60.0;

/// A sheet that has lain on a floor until it slept.
fn asleep() -> Recording {
    let scene = "
        frames = 50
        collider = [{ shape = 'plane' }]
        [[cloth]]
        grid = { vertices = [8, 8], size = [0.5, 0.5] }
        translate = [0, 0.001, 0]
        pin = [{ vertices = [0], keys = [{ time = 2 }, { time = 3, translate = [0, 0.5, 0] }] }]";
    Recording::of(&scene_from(scene, &[]))
}

fn dispatches_of_a_frame(recording: &mut Recording) -> u64 {
    let before = recording.playback.world().workload().dispatches;
    recording.record(1, FRAME);
    recording.playback.world().workload().dispatches - before
}

#[test]
fn a_sleeping_world_only_writes_its_vertices_until_its_pin_moves() {
    let mut recording = asleep();
    assert_eq!(dispatches_of_a_frame(&mut recording), 1);
    recording.record(79, FRAME);
    assert!(recording.cloth(50) == recording.cloth(119) && recording.last()[1].y > 0.02);
}

#[test]
fn wind_a_push_a_lowered_floor_and_a_rolling_ball_each_wake_a_sheet() {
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
        let mut recording = asleep();
        let ball = ColliderDef::new(Shape::sphere(0.1)).with_pose(Pose::at([0.0, -0.4, 0.0]));
        recording.playback.world_mut().add_collider(&ball).unwrap();
        recording.record(40, FRAME);
        assert_eq!(dispatches_of_a_frame(&mut recording), 1);
        for frame in 0..14 {
            change(recording.playback.world_mut(), frame);
            recording.record(1, FRAME);
        }
        assert!(farthest_apart(recording.last(), recording.cloth(90)) > 0.02, "change {index}");
    }
}

#[test]
fn a_sheet_sleeps_beside_a_falling_cloth_and_wakes_to_catch_it() {
    let mut recording = asleep();
    let world = recording.playback.world_mut();
    let sleeper = world.cloths().next().unwrap();
    let mesh = ClothMesh::new(&Mesh::grid([5, 5], [0.2, 0.2]).unwrap()).unwrap();
    world.add_cloth(&mesh, &ClothDef::default().with_pose(Pose::at([0.0, 1.4, 0.0]))).unwrap();
    let mut iterations_after = |frames: u32| {
        recording.record(frames, FRAME);
        statistics(recording.playback.world_mut(), sleeper).iterations
    };
    let counts = [33, 4, 30].map(&mut iterations_after);
    assert!(counts[0] == counts[1] && counts[2] > counts[1], "{counts:?}");
    recording.assert_uncrossed_from(51, "catch");
    assert!(recording.last()[64 + 12].y < 0.02);
}

#[test]
fn a_snapshot_keeps_a_sheet_asleep() {
    let [mut recording, mut other] = [asleep(), asleep()];
    other.playback.world_mut().reset();
    let snapshot =
        GPU.run(|encoder| Ok(recording.playback.world_mut().read_snapshot(encoder))).unwrap().wait().unwrap();
    GPU.run(|encoder| other.playback.world_mut().restore(encoder, &snapshot)).unwrap();
    [&mut recording, &mut other].into_iter().for_each(|recording| recording.record(75, FRAME));
    assert!(recording.last() == other.last());
}
