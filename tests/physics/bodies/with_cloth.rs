//! Bodies that cloth catches, carries and lowers. Every frame is checked for crossings.

use glam::DVec3;
use toile::{ClothId, Scene, World};

use super::{GRAVITY, exact, first_body};
use crate::support::{GPU, Recording, assert_within, irregular, scene_from};

fn record(scene: &Scene, label: &str) -> Recording {
    let mut recording = Recording::of(scene);
    recording.assert_uncrossed_from(0, label);
    assert_eq!(recording.contact().forced_steps, 0, "{label}");
    recording
}

/// Each vertex has a third of the mass of each of its triangles.
fn cloth_momentum(world: &mut World, cloth: ClothId) -> DVec3 {
    let velocities = GPU.run(|encoder| world.read_velocities(encoder, cloth)).unwrap().wait().unwrap();
    let mesh = world.mesh(cloth).unwrap();
    let momenta = mesh.triangles().iter().map(|triangle| {
        let [a, b, c] = triangle.map(|vertex| exact(mesh.positions()[vertex as usize]));
        (b - a).cross(c - a).length() / 6.0
            * triangle.iter().map(|&vertex| exact(velocities[vertex as usize])).sum::<DVec3>()
    });
    f64::from(world.fabric(cloth).unwrap().density) * momenta.sum::<DVec3>()
}

#[test]
fn a_ball_that_hits_a_free_sheet_keeps_their_momentum() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sheet.obj");
    std::fs::write(&path, irregular::obj_text(&irregular::irregular_sheet([21, 21], [1.0, 1.0], f64::MIN, 7))).unwrap();
    let grid = "grid = { vertices = [21, 21], size = [1, 1] }".to_owned();
    for (sheet, mass, speed) in
        [(&grid, 0.005, 3.0), (&grid, 0.1, 3.0), (&grid, 2.0, 10.0), (&format!("mesh = {path:?}"), 0.1, 5.0)]
    {
        let text = format!(
            "frames = 40\ngravity = [0, 0, 0]\nair.density = 0\n[[cloth]]\n{sheet}\n[[collider]]\nshape = 'sphere'\n\
             radius = 0.1\ntranslate = [0.1, 0.2, 0.05]\nvelocity = [0, -{speed}, 0]\nmass = {mass}"
        );
        let mut recording = record(&scene_from(&text, &[]), &text);
        let world = recording.playback.world_mut();
        let of_cloth = cloth_momentum(world, world.cloths().next().unwrap());
        let total = of_cloth + mass * exact(first_body(world).velocity);
        assert!(total.distance(mass * speed * DVec3::NEG_Y) < 0.01 * mass * speed, "{mass} kg: {total}");
        assert!(of_cloth.length() > 0.02 * mass * speed, "the ball missed");
    }
}

/// The corners slide on upright rails and hang on stiff springs, whose stretch gives the weight on them.
fn assert_sheet_bears_ball(mass: f64, stiffness: f64) {
    let text = format!(
        "frames = 600\n[[cloth]]\ngrid = {{ vertices = [15, 15], size = [1, 1] }}\n\
         constraint = [{{ vertices = [0, 14, 210, 224], hold = 'line', direction = [0, 1, 0] }}, \
         {{ vertices = [0, 14, 210, 224], hold = 'nail', stiffness = {stiffness} }}]\n\
         [[collider]]\nshape = 'sphere'\nradius = 0.08\ntranslate = [0.03, 0.25, 0.02]\nmass = {mass}"
    );
    let mut recording = Recording::of(&scene_from(&text, &[]));
    recording.assert_uncrossed_from(0, &text);
    assert!(recording.max_speed(570) < 0.01, "{} m/s", recording.max_speed(570));
    let sag: f64 = [0, 14, 210, 224].iter().map(|&corner| -recording.last()[corner].y).sum();
    let world = recording.playback.world_mut();
    let sheet = f64::from(world.fabric(world.cloths().next().unwrap()).unwrap().density);
    assert_within(stiffness * sag, (sheet + mass) * GRAVITY, 0.02);
    assert!(exact(first_body(world).pose.position()).length() < 0.4);
}

#[test]
fn a_ball_of_one_gram_comes_to_rest_in_a_sheet_whose_corners_bear_both() {
    assert_sheet_bears_ball(0.001, 1e3);
}

#[test]
fn a_ball_of_ten_kilograms_comes_to_rest_in_a_sheet_whose_corners_bear_both() {
    assert_sheet_bears_ball(10.0, 1e4);
}

/// How far the box of `tablecloth-trick` has moved along x.
fn box_travel(overrides: &[&str]) -> f64 {
    let mut recording = record(&Scene::load_with("tablecloth-trick", overrides).unwrap(), "the tablecloth");
    let end = first_body(recording.playback.world_mut());
    assert!(end.pose.position()[1] > 0.735, "{end:?}");
    end.pose.position()[0].into()
}

#[test]
fn a_box_rides_on_a_tablecloth_that_is_pulled_slowly() {
    let keys = "cloth.0.pin.0.keys=[{ time = 0.1 }, { time = 1.1, translate = [0.15, 0, 0] }]";
    assert_within(box_travel(&[keys, "frames=80"]), 0.15, 0.05);
}

#[test]
fn a_box_stays_behind_a_tablecloth_that_is_pulled_at_five_metres_a_second() {
    // The box gains speed until the cloth's end has passed its middle, and then loses it on the table at the same rate.
    let acceleration = 0.25 * GRAVITY;
    let time = (5.0 - (25.0 - 2.0 * acceleration * 0.35).sqrt()) / acceleration;
    let ratio = box_travel(&["frames=60"]) / (acceleration * time * time);
    assert!((0.5..2.0).contains(&ratio), "{ratio}");
}

#[test]
fn a_parachute_sinks_at_the_speed_that_its_drag_gives() {
    let mut recording =
        Recording::of(&Scene::load_with("parachute", &["frames=120", "collider.2.translate=[0,-50,0]"]).unwrap());
    recording.assert_uncrossed_from(0, "the parachute");
    let (now, before) = (recording.cloth(120).to_vec(), recording.cloth(100).to_vec());
    let world = recording.playback.world_mut();
    let canopy = world.cloths().next().unwrap();
    // Pressure along each triangle's normal, with a flat plate's coefficient.
    let drag_area = world.mesh(canopy).unwrap().triangles().iter().map(|triangle| {
        let [a, b, c] = triangle.map(|vertex| now[vertex as usize]);
        let normal = (b - a).cross(c - a);
        1.2 * normal.length() / 2.0 * normal.normalize().y.powi(2)
    });
    let mass = 0.4
        + 0.1
        + f64::from(world.mesh(canopy).unwrap().area()) * f64::from(world.fabric(canopy).unwrap().density)
        + 4.0 * 0.01 * 1.453;
    let expected = (2.0 * mass * GRAVITY / (f64::from(world.air().density) * drag_area.sum::<f64>())).sqrt();
    assert_within(-f64::from(first_body(world).velocity[1]), expected, 0.1);
    assert_within(3.0 * (before[220].y - now[220].y), expected, 0.1);
}

#[test]
fn a_weight_stretches_its_rope_by_hookes_law_and_both_sleep() {
    let text = "frames = 240\n[[cloth]]\nrope = { points = [[0, 1, 0], [0, 0, 0]], segments = 10 }\nfabric.damping = 0.02\n\
                pin = [{ vertices = [0] }, { vertices = [10], collider = 0 }]\n\
                [[collider]]\nshape = 'sphere'\nradius = 0.05\ntranslate = [0, -0.04, 0]\nmass = 5";
    let mut recording = Recording::of(&scene_from(text, &[]));
    let end = recording.last()[10];
    let weight = first_body(recording.playback.world_mut());
    assert_within(-end.y, (5.0 + 0.06 / 2.0) * GRAVITY / 5000.0, 0.02);
    assert!(weight.is_asleep && exact(weight.pose.position()).distance(end - 0.04 * DVec3::Y) < 1e-4, "{weight:?}");
}

#[test]
fn a_hammock_holds_three_bodies() {
    let mut recording = record(&Scene::load_with("hammock", &["frames=100"]).unwrap(), "the hammock");
    let world = recording.playback.world_mut();
    for body in world.bodies() {
        // On the floor none would be higher than 0.13 m.
        assert!(super::state(world, body).pose.position()[1] > 0.15);
    }
}

#[test]
#[ignore = "fails: the ring tangles the cloth, and ends up through it"]
fn a_hammock_holds_a_ring_among_heavier_bodies() {
    let ring = "collider.2={shape='torus',radius=0.09,tube=0.03,rotate=[20,0,10],translate=[0.45,1.4,-0.02],mass=0.3}";
    record(&Scene::load_with("hammock", &["frames=100", ring]).unwrap(), "the ring");
}
