//! No edge intersects a triangle, in any frame. The ignored tests are the full-size ones.

use glam::DVec3;
use toile::{Fabric, Scene};

use crate::support::intersections::TriangleSoup;
use crate::support::{Recording, scene_from, square};

fn built_in(name: &str, overrides: &[&str]) -> Recording {
    let mut recording = Recording::of(&Scene::load_with(name, overrides).unwrap());
    recording.assert_uncrossed_from(0, name);
    assert_eq!(recording.contact().forced_steps, 0, "{name}");
    recording
}

#[test]
fn the_intersection_test_tells_a_crossing_from_a_touch() {
    let crossings = |tip: f64| {
        let mut soup = TriangleSoup { cloth_triangles: 2, ..TriangleSoup::default() };
        soup.add([DVec3::ZERO, DVec3::X, DVec3::Z], &[[0, 1, 2]]);
        soup.add([DVec3::new(0.2, tip, 0.2), DVec3::Y, DVec3::ONE], &[[0, 1, 2]]);
        soup.crossings()
    };
    assert_eq!([1e-20, 0.0, -1e-20].map(crossings), [0, 0, 1]);
}

#[test]
fn drape_crosses_itself_only_without_self_collision() {
    let overrides = [&square(24), "frames=60", "cloth.0.self_collision=false"];
    built_in("drape", &overrides[..2]);
    assert!(
        Recording::of(&Scene::load_with("drape", &overrides).unwrap()).frames.iter().any(|soup| soup.crossings() > 0)
    );
}

#[test]
fn a_band_is_wrung_two_turns_with_its_ends_held_apart() {
    let wring = ["cloth.0.pin.0.keys=[{time=1.5,rotate=[720,0,0]}]", "cloth.0.pin.1.keys=[]"];
    let recording = built_in("twist", &["cloth.0.grid.vertices=[31,9]", "frames=95", wring[0], wring[1]]);
    let middle = recording.last().iter().filter(|position| position.x.abs() < 0.1);
    assert!(middle.map(|position| (position.y - 0.8).hypot(position.z)).fold(0.0, f64::max) < 0.06);
}

#[test]
fn five_sheets_land_on_each_other_in_order() {
    let coarse = [0, 1, 2, 3, 4].map(|cloth| format!("cloth.{cloth}.grid.vertices=[13,13]"));
    let recording = built_in("layers", &[&coarse.each_ref().map(String::as_str)[..], &["frames=60"]].concat());
    assert!(recording.last().chunks(169).map(|sheet| sheet[84].y).is_sorted());
}

#[test]
fn frames_that_fall_between_substeps_are_as_clear() {
    let mut recording = Recording::start(&Scene::load_with("pile", &["cloth.0.grid.vertices=[6,40]"]).unwrap(), |_| {});
    recording.record(140, 1.0 / 144.0);
    recording.assert_uncrossed_from(0, "144 frames a second");
}

#[test]
fn a_sheet_at_20_m_a_second_stops_on_a_thin_plate_between_its_vertices() {
    let scene = "
        frames = 10
        cloth = [{ grid = { vertices = [6, 6], size = [1, 1] }, translate = [0, 0.5, 0], velocity = [0, -20, 0] }]
        collider = [{ shape = 'box', size = [0.15, 0.002, 2] }]";
    let mut recording = Recording::of(&scene_from(scene, &[]));
    recording.assert_uncrossed_from(0, "plate");
    assert!(recording.cloth(3).iter().any(|position| position.y > -0.1));
}

#[test]
fn a_small_ball_at_10_m_a_second_sweeps_a_coarse_sheet_aside() {
    let scene = "
        frames = 30
        [[cloth]]
        grid = { vertices = [11, 11], size = [1, 1] }
        rotate = [90, 0, 0]
        pin = [{ vertices = [0, 10] }]
        [[collider]]
        shape = 'sphere'
        radius = 0.025
        translate = [0.03, 0.06, -0.5]
        keys = [{ time = 0.5, translate = [0, 0, 5] }]";
    let mut recording = Recording::of(&scene_from(scene, &[]));
    recording.assert_uncrossed_from(0, "ball");
    assert!(recording.cloth(5)[60].z > 0.2, "the sheet was not carried along");
    assert!(recording.last().iter().all(|position| position.length() < 1.7), "the sheet stayed snagged");
}

/// One to three sheets of any fabric, thrown tumbling at any shape, which may itself be moving.
fn random_drop(seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
    let mut scene = String::from("frames = 60\n");
    let mut height = 0.65;
    for _ in 0..between(1.0, 4.0) as u32 {
        let size = [between(0.3, 0.9), between(0.3, 0.9)];
        let radius = size[0].hypot(size[1]) / 2.0 + 0.01;
        scene += &format!(
            "[[cloth]]\ngrid = {{ vertices = {:?}, size = {size:?} }}\ntranslate = {:?}\nrotate = {:?}\n\
             velocity = {:?}\nangular_velocity = {:?}\nfabric = {{ base = '{}', thickness = {} }}\n",
            [(); 2].map(|()| between(4.0, 20.0) as u32),
            [between(-0.1, 0.1), height + radius, between(-0.1, 0.1)],
            [(); 3].map(|()| between(0.0, 360.0)),
            [between(-0.3, 0.3), between(-6.0, 0.0), between(-0.3, 0.3)],
            [(); 3].map(|()| between(-200.0, 200.0)),
            Fabric::PRESETS[between(0.0, 8.0) as usize].0,
            between(0.0005, 0.005),
        );
        height += 2.0 * radius;
    }
    let shape = ["sphere", "box", "capsule", "cylinder", "ellipsoid", "torus", "hyperboloid"][seed as usize % 7];
    scene += &format!(
        "[[collider]]\nshape = '{shape}'\nscale = {}\nrotate = {:?}\ntranslate = [0, 0.34, 0]\n\
         keys = [{{ time = 1, translate = [{}, 0, 0], rotate = [0, {}, 0] }}]\n[[collider]]\nshape = 'plane'",
        between(0.15, 0.33),
        [(); 3].map(|()| between(0.0, 360.0)),
        between(-0.3, 0.3),
        between(-180.0, 180.0),
    );
    Recording::of(&scene_from(&scene, &[])).assert_uncrossed_from(0, &format!("seed {seed}:\n{scene}\n"));
}

#[test]
fn a_few_random_drops_stay_clear() {
    (0..4).for_each(random_drop);
}

#[test]
fn heavy_cloth_that_slams_light_cloth_on_a_turning_collider_stays_clear() {
    random_drop(31);
}

#[test]
#[ignore = "takes minutes"]
fn fifty_random_drops_stay_clear() {
    (0..50).for_each(random_drop);
}

#[test]
#[ignore = "takes minutes"]
fn the_built_in_scenes_stay_clear_at_full_size() {
    for name in ["drape", "pile", "twist", "layers", "torus", "spinning-ball", "box-corner", "tablecloth"] {
        built_in(name, &[]);
    }
}
