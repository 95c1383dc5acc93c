//! Scenes that are alike but for their size move alike. Under one gravity, time scales with the root of the size.

use glam::Vec3Swizzles;

use super::meshes::{Layout, square};
use super::scene_with;
use crate::support::{Recording, assert_within, run_built_in};

#[test]
fn a_small_hung_sheet_follows_the_converged_path() {
    for size in [0.01_f64, 0.05, 0.3] {
        let overrides = [
            format!("fps={}", 60.0 / size.sqrt()),
            format!("cloth.0.grid={{vertices=[16,16],size=[{size},{size}]}}"),
            format!("cloth.0.translate=[0,{size},0]"),
            format!("cloth.0.fabric.bend={}", 1e-5 * size.powi(3)),
            "cloth.0.pin=[{vertices=[0,15]}]".into(),
        ];
        let mut run = run_built_in("hang", &overrides.each_ref().map(String::as_str));
        run.frames.iter_mut().flatten().for_each(|position| *position /= size);
        assert!(run.path_error() <= 0.05, "{size} m: {}", run.path_error());
    }
}

#[test]
fn a_sheet_of_1_cm_or_100_m_drapes_over_a_ball_as_one_of_1_m_does() {
    let [small, usual, large] = [0.01_f64, 1.0, 100.0].map(|size| {
        let top_level = format!("fps = {}\nframes = 25\nair.density = {}", 20.0 / size.sqrt(), 1.2 / size);
        let rest = format!(
            "translate = [0, {}, 0]\nfabric = {{ stretch = {}, shear = {}, bend = {}, damping = {} }}
            [[collider]]\nshape = 'sphere'\nradius = {radius}\ntranslate = [0, {radius}, 0]\nfriction = 0.8
            [[collider]]\nshape = 'plane'",
            0.43 * size,
            1000.0 * size,
            50.0 * size,
            2e-5 * size.powi(3),
            0.002 * size.sqrt(),
            radius = 0.2 * size
        );
        let mut recording = Recording::of(&scene_with(&square(size, 14, Layout::Irregular), &top_level, &rest));
        recording.assert_uncrossed_from(0, &format!("{size} m"));
        let top = recording.last().iter().map(|position| position.y).fold(0.0, f64::max);
        assert_within(top, 0.4 * size, 0.04);
        recording.last().iter().map(|position| position.xz().length()).sum::<f64>() / size
    });
    [small, large].into_iter().for_each(|spread| assert_within(spread, usual, 0.06));
}
