//! Cloth that starts crossed, or is forced through something, is untangled at low speed.

use super::{mesh_shape, replace_collider};
use crate::support::ball::ball;
use crate::support::{GPU, Recording, scene_from};

#[test]
fn sheets_that_start_crossed_or_in_one_place_come_apart() {
    let scene = "
        frames = 90
        collider = [{ shape = 'plane' }]
        cloth = [
            { grid = { vertices = [12, 12], size = [0.6, 0.6] }, translate = [0, 0.15, 0], rotate = [0, 0, 12] },
            { grid = { vertices = [10, 10], size = [0.5, 0.5] }, translate = [0.05, 0.17, 0], rotate = [0, 20, -10] },
        ]";
    let coincident = ["cloth.0.rotate=[0,0,0]", "cloth.1.rotate=[0,0,0]", "cloth.1.translate=[0,0.15,0]", "frames=40"];
    for overrides in [&[], &coincident[..]] {
        let mut recording = Recording::of(&scene_from(scene, overrides));
        assert!(recording.frames[0].crossings() > 0 || !overrides.is_empty());
        recording.assert_uncrossed_from(recording.frames.len() - 10, "sheets");
        assert!(recording.max_speed(0) < 2.5 && recording.contact().contacts > 50);
    }
}

#[test]
fn a_sheet_that_starts_through_a_corner_climbs_off_it() {
    let scene = "
        frames = 45
        cloth = [{ grid = { vertices = [8, 8], size = [1, 1] }, translate = [0, 0.36, 0] }]
        collider = [{ shape = 'box', size = [0.5, 0.5, 0.5], rotate = [45, 0, 35.26] }]";
    let mut recording = Recording::of(&scene_from(scene, &[]));
    assert!(recording.frames[0].crossings() > 0);
    recording.assert_uncrossed_from(40, "corner");
}

#[test]
fn cloth_that_pins_drag_through_a_ball_comes_free_and_the_force_is_reported() {
    let scene = "
        [[cloth]]
        grid = { vertices = [11, 11], size = [0.5, 0.5] }
        rotate = [90, 0, 0]
        translate = [0, -0.22, -0.3]
        pin = [{ box = [[-1, 0.02, -1], [1, 1, 1]], keys = [{ time = 1, translate = [0, 0, 0.9] }] }]
        [[collider]]
        shape = 'sphere'
        radius = 0.1";
    for as_mesh in [false, true] {
        let mut recording = Recording::start(&scene_from(scene, &[]), |world| {
            if as_mesh {
                replace_collider(world, |def| def.shape = mesh_shape(&ball(0.1, 5)));
            }
        });
        recording.record(100, 1.0 / 60.0);
        recording.assert_uncrossed_from(90, "dragged");
        assert!(recording.last().iter().all(|position| position.z > 0.2), "mesh: {as_mesh}");
        assert!(recording.contact().forced_steps > 0);
    }
}

#[test]
fn an_intersection_that_pins_hold_is_reported_and_comes_to_lie_still() {
    // Each strip is pinned at both ends, and the narrow one passes through the middle of the wide one.
    let scene = "
        frames = 400
        [[cloth]]
        grid = { vertices = [9, 9], size = [0.4, 0.4] }
        pin = [{ box = [[-1, -1, -1], [-0.19, 1, 1]] }, { box = [[0.19, -1, -1], [1, 1, 1]] }]
        [[cloth]]
        grid = { vertices = [3, 10], size = [0.07, 0.4] }
        rotate = [90, 0, 0]
        translate = [0.01, 0, 0.013]
        pin = [{ box = [[-1, 0.19, -1], [1, 1, 1]] }, { box = [[-1, -1, -1], [1, -0.19, 1]] }]";
    let mut recording = Recording::of(&scene_from(scene, &[]));
    assert!(recording.frames[400].crossings() > 0 && recording.max_speed(370) < 0.01, "{}", recording.max_speed(370));
    let world = recording.playback.world_mut();
    let sheet = world.cloths().next().unwrap();
    let crossed = GPU.run(|encoder| world.read_crossed_vertices(encoder, sheet)).unwrap().wait().unwrap();
    assert!(!crossed.is_empty() && crossed.iter().all(|&vertex| recording.last()[vertex as usize].length() < 0.15));
}
