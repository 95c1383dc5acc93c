//! Planes, spheres, capsules and boxes, and friction on them.

use glam::DVec3;

use crate::support::quality::Run;
use crate::support::{assert_within, farthest_apart, max_speed, run, run_built_in, scene_from, square};

/// Cotton, lying at its resting height on a floor.
const ON_FLOOR: &str = "
    frames = 60
    air.density = 0
    [[cloth]]
    grid = { vertices = [8, 8], size = [0.5, 0.5] }
    translate = [0, 0.001, 0]
    [[collider]]
    shape = 'plane'
    friction = 0.5";

fn on_slope(degrees: f64, friction: &str, frames: u32) -> Run {
    let rotate = |owner: &str| format!("{owner}.0.rotate=[0,0,{degrees}]");
    let height = format!("cloth.0.translate=[0,{},0]", 0.001 / degrees.to_radians().cos());
    let overrides = [
        rotate("cloth"),
        rotate("collider"),
        height,
        format!("collider.0.friction={friction}"),
        format!("frames={frames}"),
    ];
    run(&scene_from(ON_FLOOR, &overrides.each_ref().map(String::as_str)))
}

#[test]
fn friction_holds_cloth_on_a_gentle_slope_without_creep() {
    for friction in ["0.5", "{static=0.5,kinetic=0.2}"] {
        let run = on_slope(20.0, friction, 300);
        assert!(farthest_apart(&run.frames[0], &run.frames[300]) < 1e-3, "{friction}");
        assert!(farthest_apart(&run.frames[60], &run.frames[300]) < 1e-5, "{friction}");
    }
}

#[test]
fn cloth_slides_down_a_steep_slope_by_its_kinetic_friction() {
    for (friction, kinetic) in [("0.5", 0.5), ("{static=0.5,kinetic=0.2}", 0.2), ("0", 0.0)] {
        let run = on_slope(35.0, friction, 60);
        let (sine, cosine) = 35_f64.to_radians().sin_cos();
        let acceleration = 9.0 * (run.centre(60) - 2.0 * run.centre(40) + run.centre(20)).length();
        assert_within(acceleration, 9.81 * (sine - kinetic * cosine), 0.01);
    }
}

#[test]
fn a_thrown_cloth_stops_in_the_distance_that_its_own_friction_gives() {
    let overrides = ["cloth.0.velocity=[2,0,0]", "collider=[{shape='plane'}]", "cloth.0.fabric.friction=0.3"];
    let run = run(&scene_from(ON_FLOOR, &overrides));
    assert_within(run.centre(60).x, 4.0 / (2.0 * 0.3 * 9.81), 0.02);
    assert!(max_speed(&run, 60) < 1e-3);
}

#[test]
fn a_moving_floor_carries_cloth_along() {
    let run = run(&scene_from(ON_FLOOR, &["collider.0.keys=[{time=0},{time=2,translate=[1,0.4,0]}]"]));
    assert!((60.0 * (run.centre(60) - run.centre(59))).distance(DVec3::new(0.5, 0.2, 0.0)) < 2e-3);
}

#[test]
fn cloth_lands_on_a_thin_plate_at_speed_and_does_not_bounce() {
    let plate = "collider=[{shape='box',size=[2,0.002,2],translate=[0,-1,0]}]";
    let run = run(&scene_from(ON_FLOOR, &["cloth.0.velocity=[0,-20,0]", plate, "frames=20"]));
    assert!(run.frames[4..].iter().flatten().all(|position| (position.y + 0.998).abs() < 1e-4));
}

#[test]
fn pins_peel_cloth_off_a_floor() {
    let pin = "cloth.0.pin=[{vertices=[0,7],keys=[{time=1,translate=[0,1,0]}]}]";
    let run = run(&scene_from(ON_FLOOR, &[pin]));
    assert!(run.frames[60].iter().all(|position| position.y > 0.45));
    assert!(run.mean_strain(1..) < 0.002);
}

#[test]
fn draped_cloth_stays_outside_each_shape_and_comes_to_rest_on_it() {
    type Distance = fn(DVec3) -> f64;
    let shapes: [(&str, Distance); 3] = [
        ("shape='sphere',radius=0.25", |p| p.length() - 0.25),
        ("shape='capsule',radius=0.2,length=0.5,rotate=[0,0,90]", |p| {
            p.distance(DVec3::X * p.x.clamp(-0.25, 0.25)) - 0.2
        }),
        ("shape='box',size=[0.4,0.5,0.6]", |p| (p.abs() - DVec3::new(0.2, 0.25, 0.3)).max(DVec3::ZERO).length()),
    ];
    for (shape, distance) in shapes {
        let collider = format!("collider.0={{{shape},translate=[0,0.25,0],friction=0.5}}");
        let run = run_built_in("drape", &[&square(24), &collider, "frames=300", "cloth.0.self_collision=false"]);
        let clearance = |position: &DVec3| distance(position - DVec3::Y * 0.25);
        assert!(run.frames.iter().flatten().all(|position| clearance(position).min(position.y) > 0.0), "{shape}");
        // Vertices rest 1 mm out. On a curve, coarse cloth may rest on its edges alone, which keep half of that.
        let last = &run.frames[300];
        let edges = run.mesh.triangles().iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
        let along = |(a, b): (u32, u32)| {
            (0..50).map(move |step| last[a as usize].lerp(last[b as usize], f64::from(step) / 50.0))
        };
        let of_edges = edges.flat_map(along).map(|point| clearance(&point)).fold(f64::MAX, f64::min);
        let of_vertices = last.iter().map(clearance).fold(f64::MAX, f64::min);
        assert!(of_vertices > 0.000_98 && of_edges > 0.0, "{shape}: {of_vertices}, {of_edges}");
        assert!(
            of_vertices < 0.001_02 || (!shape.contains("box") && of_edges < 0.000_51),
            "{shape}: {of_vertices}, {of_edges}"
        );
        assert!(max_speed(&run, 300) < 0.05, "{shape}: {}", max_speed(&run, 300));
    }
}
