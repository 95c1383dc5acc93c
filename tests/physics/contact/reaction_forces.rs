//! The reaction forces of cloth on colliders, and the penalty force of a soft collider on cloth.

use glam::{DVec3, Vec3};
use toile::{Shape, Softness};

use super::{mesh_floor, mesh_shape, replace_collider};
use crate::support::ball::ball;
use crate::support::{GPU, Recording, assert_within, scene_from};

const SHEET: &str = "
    air.density = 0
    cloth = [{ grid = { vertices = [10, 10], size = [0.5, 0.5] }, translate = [0.1, 0.02, 0] }]
    collider = [{ shape = 'plane', friction = 1 }]";
const MASS: f64 = 0.22 * 0.25;

/// The force and torque on the collider in each frame.
fn measure_reactions(
    shape: &Shape,
    softness: Option<Softness>,
    overrides: &[&str],
    frames: u32,
) -> (Recording, Vec<[DVec3; 2]>) {
    let mut collider = None;
    let mut recording = Recording::start(&scene_from(SHEET, overrides), |world| {
        collider = Some(replace_collider(world, |def| {
            (def.shape, def.softness, def.reports_force) = (shape.clone(), softness, true)
        }));
    });
    let mut step = |_| {
        recording.record(1, 1.0 / 60.0);
        let wrench = GPU.run(|encoder| recording.playback.world().read_collider_force(encoder, collider.unwrap()));
        let wrench = wrench.unwrap().wait().unwrap();
        [wrench.force, wrench.torque].map(|vector| Vec3::from(vector).as_dvec3())
    };
    let wrenches = (0..frames).map(&mut step).collect();
    (recording, wrenches)
}

#[test]
fn resting_cloth_presses_with_its_weight_where_it_lies_and_friction_counts() {
    let gravity = DVec3::new(0.0, -9.0, 3.0);
    for (shape, softness) in
        [(Shape::Plane, None), (mesh_shape(&mesh_floor()), None), (Shape::Plane, Some(Softness::default()))]
    {
        let (recording, wrenches) = measure_reactions(&shape, softness, &["gravity=[0,-9,3]"], 50);
        let [force, torque] = wrenches[49];
        let centre = recording.last().iter().sum::<DVec3>() / 100.0;
        assert!(force.distance(MASS * gravity) < 0.02 * force.length(), "{shape:?}: {force}");
        assert!(torque.distance(centre.cross(MASS * gravity)) < 0.02 * torque.length(), "{shape:?}: {torque}");
    }
}

#[test]
fn draped_cloth_presses_on_a_ball_with_its_weight() {
    for shape in [Shape::sphere(0.15), mesh_shape(&ball(0.15, 8))] {
        let (_, wrenches) = measure_reactions(&shape, None, &["cloth.0.translate=[0,0.16,0]", "air.density=1.2"], 120);
        let force = wrenches[90..].iter().map(|[force, _]| force).sum::<DVec3>() / 30.0;
        assert_within(force.y, -9.81 * MASS, 0.02);
    }
}

#[test]
fn a_landing_hands_over_its_momentum_and_does_not_bounce() {
    for shape in [Shape::Plane, mesh_shape(&mesh_floor())] {
        let (recording, wrenches) = measure_reactions(&shape, None, &["cloth.0.velocity=[0,-3,0]"], 15);
        let impulse = wrenches.iter().map(|[force, _]| force.y).sum::<f64>() / 60.0;
        assert_within(impulse, -MASS * (3.0 + 9.81 * 0.25), 0.02);
        let highest = (1..=15).flat_map(|frame| recording.cloth(frame)).map(|position| position.y).fold(0.0, f64::max);
        assert!(highest < 0.002, "{shape:?}: {highest}");
    }
}

#[test]
fn cloth_sinks_into_a_soft_collider_until_the_penalty_bears_its_weight() {
    let block = Shape::cuboid([2.0, 0.4, 2.0]);
    for shape in [mesh_shape(&block.surface().unwrap()), block] {
        let (recording, _) =
            measure_reactions(&shape, Some(Softness::new(2.0, 0.01)), &["collider.0.translate=[0,-0.2,0]"], 60);
        let expected = 0.01 * (1.0 + 0.22 * 9.81 / 2.0_f64).ln();
        recording.last().iter().for_each(|position| assert_within(0.001 - position.y, expected, 0.01));
    }
}

#[test]
fn a_collider_that_was_not_asked_to_measure_says_so() {
    let recording = Recording::start(&scene_from(SHEET, &[]), |_| {});
    let world = recording.playback.world();
    let read = GPU.run(|encoder| world.read_collider_force(encoder, world.colliders().next().unwrap()));
    assert!(read.unwrap_err().to_string().contains("reports_force"));
}
