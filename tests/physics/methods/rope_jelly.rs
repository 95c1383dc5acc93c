//! Ropes and jelly.

use crate::experiments::rope_jelly::{catenary_error, jelly_sag};
use crate::support::{Recording, assert_within, scene_from};

#[test]
fn a_rope_hangs_as_a_catenary() {
    assert!(catenary_error(24) < 0.01);
}

#[test]
fn a_block_of_jelly_sags_by_its_modulus() {
    assert_within(jelly_sag([0.1, 0.3, 0.12], 0.04), 1.0, 0.05);
}

#[test]
fn a_rope_comes_to_lie_on_a_rope_and_jelly_lands_whole() {
    let ropes = "
        frames = 45
        [[cloth]]
        rope = { points = [[-0.3, 0, 0], [0.3, 0, 0]], segments = 9 }
        pin = [{ vertices = [0, 9] }]
        [[cloth]]
        rope = { points = [[0, 0.05, -0.3], [0, 0.05, 0.3]], segments = 15 }";
    let recording = Recording::of(&scene_from(ropes, &[]));
    assert!(
        recording.last()[17].y.max(recording.last()[18].y) > recording.last()[4].y && recording.last()[10].y < -0.1
    );

    let jelly = "
        frames = 45
        cloth = [{ jelly = { size = 0.2, spacing = 0.05 }, rotate = [10, 0, 25], translate = [0, 0.3, 0] }]
        collider = [{ shape = 'plane' }]";
    let mut recording = Recording::of(&scene_from(jelly, &[]));
    recording.assert_uncrossed_from(0, "jelly");
    for cell in (0..125).filter(|cell| [1, 5, 25].iter().all(|stride| cell / stride % 5 < 4)) {
        let [x, y, z] = [1, 5, 25].map(|stride| recording.last()[cell + stride] - recording.last()[cell]);
        assert!(x.cross(y).dot(z) > 0.5 * 0.05_f64.powi(3), "cell {cell} is crushed");
    }
}

#[test]
fn a_rope_leans_in_the_wind_at_the_angle_that_its_drag_gives() {
    for speed in [4.0, 12.0] {
        let [found, expected] = crate::experiments::rope_jelly::lean_in_wind(speed);
        crate::support::assert_within(found, expected, 0.02);
    }
}
