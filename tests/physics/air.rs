//! Drag, lift and wind.

use glam::DVec3;

use crate::support::membrane_law::energy_and_stress;
use crate::support::quality::Run;
use crate::support::{assert_within, max_speed, run, run_built_in, scene_from, square};

const SHEET: &str = "
    frames = 90
    [[cloth]]
    grid = { vertices = [8, 8], size = [1, 1] }";

#[test]
fn a_level_sheet_falls_at_its_terminal_speed() {
    let run = run(&scene_from(SHEET, &[]));
    let drag_coefficient = 1.2 + 0.04;
    assert_within(max_speed(&run, 90), f64::sqrt(2.0 * 0.22 * 9.81 / (1.2 * drag_coefficient)), 0.005);
}

#[test]
fn wind_lifts_a_slanted_sheet_along_its_normal() {
    let run = run(&scene_from(
        SHEET,
        &["frames=2", "gravity=[0,0,0]", "air={wind=[2,0,0],gust=0}", "cloth.0.rotate=[0,0,-30]"],
    ));
    let (sine, cosine) = 30_f64.to_radians().sin_cos();
    let push = 1.2 * sine * DVec3::new(sine, cosine, 0.0) + 0.04 * DVec3::X;
    assert!(run.centre(2).angle_between(push) < 0.03, "{}", run.centre(2));
}

#[test]
fn even_the_lightest_cloth_never_outruns_a_steady_wind() {
    let overrides = ["gravity=[0,0,0]", "air={wind=[0,30,0],gust=0}", "cloth.0.fabric.density=0.001"];
    let run = run(&scene_from(SHEET, &overrides));
    assert!((1..=90).all(|frame| max_speed(&run, frame) < 30.3));
    assert_within(max_speed(&run, 90), 30.0, 0.01);
}

/// The mean force on the pole after the first second, from the strain of the triangles beside the pole.
fn mean_pull(run: &Run, count: usize) -> DVec3 {
    let (across, down) = (1.5 / (count - 1) as f64, 1.0 / (count - 1) as f64);
    let mut pull = DVec3::ZERO;
    for (x, a) in run.frames[60..].iter().flat_map(|x| (0..count - 1).map(move |row| (x, row * count))) {
        let triangles =
            [(x[a + 1] - x[a], x[a + count + 1] - x[a + 1]), (x[a + count + 1] - x[a + count], x[a + count] - x[a])];
        for (warp, weft) in triangles.map(|(warp, weft)| (warp / across, weft / down)) {
            let strain = DVec3::new(warp.length() - 1.0, weft.length() - 1.0, warp.dot(weft));
            let (_, stress) = energy_and_stress(&toile::Fabric::POLYESTER, glam::DVec2::new(across, down), strain);
            pull += (stress.x * warp.normalize() + stress.z * weft) * down / 2.0;
        }
    }
    pull / run.frames[60..].len() as f64
}

#[test]
fn a_flag_pulls_its_pole_alike_at_any_resolution() {
    let [coarse, fine] = [16, 64].map(|count| {
        let run = run_built_in("flag", &[&square(count), "frames=180"]);
        assert!((1..=180).all(|frame| max_speed(&run, frame) < 2.0 * 7.0), "the tip whips at about the wind's speed");
        assert!(max_speed(&run, 180) > 0.5, "gusts keep the flag moving");
        mean_pull(&run, count as usize).x
    });
    // Between skin friction alone, and a drag coefficient that no flag reaches.
    let dynamic_force = 0.5 * 1.2 * 49.0 * 1.5;
    assert!((0.04 * dynamic_force..0.3 * dynamic_force).contains(&fine), "{fine} N");
    assert_within(coarse, fine, 0.15);
}
