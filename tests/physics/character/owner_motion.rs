//! Teleports, the inertia scale and settling. A cloth's owner is the character that it follows, or its first pin.

use glam::{DQuat, DVec3};

use crate::support::{Recording, farthest_apart, run, scene_from};

const CAPE: &str = "
    frames = 40
    [[cloth]]
    grid = { vertices = [9, 9], size = [0.6, 0.8] }
    rotate = [60, 0, 0]
    pin = [{ vertices = [0, 1, 2, 3, 4, 5, 6, 7, 8] }]";

/// Where the points would be if their anchor had undergone this rotation about y and this translation.
fn transformed(points: &[DVec3], anchor: DVec3, degrees: f64, translation: DVec3) -> Vec<DVec3> {
    points
        .iter()
        .map(|point| anchor + translation + DQuat::from_rotation_y(degrees.to_radians()) * (point - anchor))
        .collect()
}

#[test]
fn a_swinging_cape_whose_anchor_jumps_100_m_and_turns_round_goes_on_the_same() {
    let still = run(&scene_from(CAPE, &[]));
    let jump = "cloth.0.pin.0.keys=[{time=0.25,translate=[100,0,0],rotate=[0,180,0],teleport=true}]";
    let jumped = run(&scene_from(CAPE, &[jump]));
    assert!(jumped.frames[14] == still.frames[14]);
    for frame in [15, 16, 40] {
        let expected = transformed(&still.frames[frame], still.frames[0][4], 180.0, 100.0 * DVec3::X);
        assert!(farthest_apart(&jumped.frames[frame], &expected) < 1e-3, "frame {frame}");
    }
}

#[test]
fn a_garment_is_teleported_with_its_character() {
    let scene = "
        frames = 15
        character = [{ shape = 'mannequin', clip = 'walk' }]
        [[cloth]]
        grid = { vertices = [7, 9], size = [0.25, 0.5] }
        rotate = [100, 0, 0]
        translate = [0, 1.2, -0.16]
        follow = { joint = 'chest', max_distance = { from = [0, 1.44, 0], to = [0, 1.3, 0] } }";
    let still = run(&scene_from(scene, &[]));
    let jumped =
        run(&scene_from(scene, &["character.0.keys=[{time=0.2,translate=[0,0,50],rotate=[0,90,0],teleport=true}]"]));
    assert!(
        farthest_apart(&jumped.frames[15], &transformed(&still.frames[15], DVec3::ZERO, 90.0, 50.0 * DVec3::Z)) < 1e-3
    );
}

#[test]
fn inertia_scales_what_a_cape_feels_of_its_anchor() {
    let still = run(&scene_from(CAPE, &["air.density=0"]));
    let keys = "cloth.0.pin.0.keys=[{time=0.1},{time=0.4,translate=[0.6,0,0],rotate=[0,60,0]}]";
    let [none, half, all] = [0.0, 0.5, 1.0].map(|inertia| {
        let moved = run(&scene_from(CAPE, &[keys, "air.density=0", &format!("cloth.0.inertia={inertia}")]));
        let deviation = |frame: usize, progress: f64| {
            let expected =
                transformed(&still.frames[frame], still.frames[0][4], 60.0 * progress, 0.6 * progress * DVec3::X);
            farthest_apart(&moved.frames[frame], &expected)
        };
        [deviation(12, 1.0 / 3.0), deviation(40, 1.0)]
    });
    assert!(none[0] < 0.003 && none[1] < 0.02, "{none:?}");
    assert!(all[0] > 0.15 && (0.35..0.65).contains(&(half[0] / all[0])), "{half:?}, {all:?}");
}

#[test]
fn settled_cloth_starts_as_it_hangs_and_keys_wait_for_it() {
    let scene =
        scene_from(CAPE, &["settle=2", "frames=12", "cloth.0.pin.0.keys=[{time=0.2},{time=1,translate=[1,0,0]}]"]);
    let recording = Recording::of(&scene);
    let drop = recording.cloth(0)[76] - recording.cloth(0)[4];
    assert!(drop.distance(DVec3::new(0.0, -0.8, 0.0)) < 0.02, "{drop}");
    assert!(recording.max_speed(0) < 0.05 && recording.cloth(12)[4].x.abs() < 1e-6);
}
