//! Coulomb friction on meshes and on cloth, which both act through contacts, not constraints.

use glam::DVec3;

use super::{mesh_floor, mesh_shape, replace_collider};
use crate::support::{Recording, assert_within, farthest_apart, scene_from};

/// Tilted gravity stands for the slope. The patch lies at its resting height on a mesh, or on a pinned sheet.
fn on_slope(degrees: f64, on_cloth: bool, frames: u32) -> Recording {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    let ground = match on_cloth {
        true => {
            "[[cloth]]\ngrid.size = [3, 1]\ngrid.vertices = [14, 6]\ntranslate = [0, -0.001, 0]\nfabric.friction = 0.5\npin = [{ box = [[-9, -9, -9], [9, 9, 9]] }]"
        }
        false => "[[collider]]\nshape = 'plane'",
    };
    let scene = format!(
        "air.density = 0\ngravity = [{}, {}, 0]\n[[cloth]]\ngrid = {{ vertices = [6, 6], size = [0.3, 0.3] }}\n\
         translate = [0, 0.001, 0]\nrotate = [0, 20, 0]\nfabric.friction = 0.5\n{ground}",
        9.81 * sine,
        -9.81 * cosine
    );
    let mut recording = Recording::start(&scene_from(&scene, &[]), |world| {
        if !on_cloth {
            replace_collider(world, |def| def.shape = mesh_shape(&mesh_floor()));
        }
    });
    recording.record(frames, 1.0 / 60.0);
    recording
}

fn patch_centre(recording: &Recording, frame: usize) -> DVec3 {
    recording.cloth(frame)[..36].iter().sum::<DVec3>() / 36.0
}

fn assert_holds(frames: u32) {
    for on_cloth in [false, true] {
        let recording = on_slope(20.0, on_cloth, frames);
        let [in_all, since_settling] = [0, 30].map(|frame| farthest_apart(recording.cloth(frame), recording.last()));
        assert!(in_all < 1e-3 && since_settling < 1e-5, "on cloth: {on_cloth}, {in_all}, {since_settling}");
    }
}

#[test]
fn a_patch_holds_on_a_gentle_slope_without_creep() {
    assert_holds(90);
}

#[test]
#[ignore = "takes a minute"]
fn a_patch_holds_for_ten_seconds() {
    assert_holds(600);
}

#[test]
fn a_patch_slides_down_a_steep_slope_as_coulomb_says() {
    for on_cloth in [false, true] {
        let recording = on_slope(35.0, on_cloth, 60);
        let (sine, cosine) = 35_f64.to_radians().sin_cos();
        let acceleration =
            9.0 * (patch_centre(&recording, 60) - 2.0 * patch_centre(&recording, 40) + patch_centre(&recording, 20)).x;
        assert_within(acceleration, 9.81 * (sine - 0.5 * cosine), 0.05);
    }
}

#[test]
fn a_turning_table_carries_two_layers_round() {
    let scene = "
        frames = 60
        air.density = 0
        cloth = [
            { grid = { vertices = [6, 6], size = [0.3, 0.3] }, translate = [0.3, 0.003, 0] },
            { grid = { vertices = [5, 5], size = [0.4, 0.4] }, translate = [0.3, 0.001, 0] },
        ]
        [[collider]]
        shape = 'cylinder'
        radius = 1
        translate = [0, -0.5, 0]
        keys = [{ time = 1, rotate = [0, 45, 0] }]";
    let recording = Recording::of(&scene_from(scene, &[]));
    let angle = |frame| (-patch_centre(&recording, frame).z).atan2(patch_centre(&recording, frame).x).to_degrees();
    assert_within(angle(60) - angle(30), 22.5, 0.01);
    assert_within(patch_centre(&recording, 60).y, 0.003, 0.05);
}

#[test]
fn a_spinning_ball_carries_a_cloth_so_coarse_that_only_its_faces_touch() {
    let scene = "
        frames = 90
        cloth = [{ grid = { vertices = [6, 6], size = [0.6, 0.6] }, translate = [0, 0.205, 0] }]
        collider = [{ shape = 'sphere', radius = 0.2, friction = 1, keys = [{ time = 1.5, rotate = [0, 90, 0] }] }]";
    let recording = Recording::of(&scene_from(scene, &[]));
    let angle = |frame| {
        let across = recording.cloth(frame)[15] - recording.cloth(frame)[14];
        (-across.z).atan2(across.x).to_degrees()
    };
    assert_within(angle(90) - angle(45), 45.0, 0.05);
}

#[test]
fn a_runner_that_is_jerked_from_under_a_mat_drags_it_as_coulomb_says() {
    for speed in [2.0, 5.0, 10.0] {
        let scene = format!(
            "frames = 24
            air.density = 0
            collider = [{{ shape = 'plane' }}]
            [[cloth]]
            grid = {{ vertices = [50, 8], size = [2, 0.3] }}
            translate = [0, 0.001, 0]
            fabric.friction = 0.2
            pin = [{{ box = [[0.99, -1, -1], [2, 1, 1]], keys = [{{ time = 0.3 }}, {{ time = 1.3, translate = [{speed}, 0, 0] }}] }}]
            [[cloth]]
            grid = {{ vertices = [6, 6], size = [0.15, 0.15] }}
            rotate = [0, 25, 0]
            translate = [0.85, 0.003, 0]
            fabric = {{ base = 'leather', friction = 0.2 }}"
        );
        let recording = Recording::of(&scene_from(&scene, &[]));
        let centre = |frame| recording.cloth(frame)[400..].iter().sum::<DVec3>().x / 36.0;
        // The jerk comes at frame 18.
        assert_within(60.0 * (centre(24) - centre(23)), 0.2 * 9.81 * 5.5 / 60.0, 0.1);
        assert!(centre(21) - centre(18) < 0.5 * 0.2 * 9.81 * 0.05 * 0.05 * 1.2);
    }
}
