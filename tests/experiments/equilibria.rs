//! The three experiments of Etzmuß (2002, §2.8), on a square metre of 1 kg. Each gives the mean distance
//! of the n×n vertices from the continuous solution, in metres.

use std::sync::OnceLock;

use glam::DVec3;

use crate::support::{Recording, scene_from};

fn at_rest(count: u32, frames: u32, gravity: &str, rest: &str) -> Recording {
    let scene = format!(
        "fps = 5
        frames = {frames}
        gravity = {gravity}
        air.density = 0
        solver = {{ integrator = 'backward-euler', substeps = 1, newton_iterations = 2, tolerance = 1e-5, sleep = false, max_iterations = {} }}
        [[cloth]]
        grid.vertices = [{count}, {count}]
        translate = [0.5, 0, 0]
        self_collision = false
        pin = [{{ box = [[-1, -1, -1], [0.001, 1, 1]] }}]
        {rest}",
        12 * count
    );
    Recording::of(&scene_from(&scene, &[]))
}

/// `exact` maps a vertex's distance from the held edge to its exact position, without its z.
fn mean_error(count: u32, gravity: &str, rest: &str, exact: impl Fn(f64) -> DVec3) -> f64 {
    let recording = at_rest(count, 10 * count + 10, gravity, rest);
    let error = |(start, end): (&DVec3, &DVec3)| end.distance(exact(start.x) + start.z * DVec3::Z);
    recording.cloth(0).iter().zip(recording.last()).map(error).sum::<f64>() / f64::from(count * count)
}

/// The integral of `slope` from 0 to `end`.
fn integral(end: f64, slope: impl Fn(f64) -> DVec3) -> DVec3 {
    (0..1000).map(|step| slope(end * (f64::from(step) + 0.5) / 1000.0)).sum::<DVec3>() * end / 1000.0
}

/// 981 N/m² pull on 10⁴ N/m.
pub fn tension(count: u32) -> f64 {
    let fabric = "fabric = { density = 1, stretch = 1e4, shear = 1e3, bend = 0, damping = 0 }";
    mean_error(count, "[981, 0, 0]", fabric, |s| DVec3::X * (s + 0.0981 * (s - 0.5 * s * s)))
}

/// 10 N/m² along the held edge shear 100 N/m, in threads of 10⁴ N/m. There is no closed form, so the
/// mesh of 49² vertices is the reference. The sheet has the `bend` of the thesis, which keeps it from wrinkling.
pub fn shear(count: u32) -> f64 {
    static FINE: OnceLock<Vec<DVec3>> = OnceLock::new();
    let fabric = "fabric = { density = 1, stretch = 1e4, shear = 100, bend = 5, damping = 0 }";
    let sheared = |count| at_rest(count, 30, "[0, 0, 10]", fabric).last().to_vec();
    let fine = FINE.get_or_init(|| sheared(49));
    let reference = |vertex: u32| fine[(48 / (count - 1) * (vertex / count * 49 + vertex % count)) as usize];
    let errors = (0..).zip(sheared(count)).map(|(vertex, position)| position.distance(reference(vertex)));
    errors.sum::<f64>() / f64::from(count * count)
}

/// 1 N/m² bends 0.05 N·m between a held edge and one that slides on a level plane.
pub fn bend(count: u32) -> f64 {
    let rest = "fabric = { density = 1, stretch = 1e4, shear = 1e3, bend = 0.05, damping = 0 }
        constraint = [{ box = [[0.999, -1, -1], [2, 1, 1]], hold = 'plane', direction = [0, 1, 0] }]";
    // The elastica's angles, B θ'' = (½ - s) cos θ, by the shooting method from the held edge.
    let angles = |first: f64| {
        let steps = (0..4000).scan([first, 0.0], |[angle, curvature], step| {
            *curvature +=
                (0.5 - (f64::from(step) + 0.5) / 4000.0) * (*angle + *curvature / 8000.0).cos() / 0.05 / 8000.0;
            *angle += *curvature / 4000.0;
            *curvature +=
                (0.5 - (f64::from(step) + 0.5) / 4000.0) * (*angle - *curvature / 8000.0).cos() / 0.05 / 8000.0;
            Some(*angle - *curvature / 8000.0)
        });
        steps.collect::<Vec<f64>>()
    };
    let bisect = |[low, high]: [f64; 2], _| {
        let middle = (low + high) / 2.0;
        if angles(middle)[1999..=2000].iter().sum::<f64>() < 0.0 { [middle, high] } else { [low, middle] }
    };
    let angles = angles((0..40).fold([-1.5, 0.0], bisect)[0]);
    let tangent = |s: f64| DVec3::X.rotate_z(angles[((4000.0 * s) as usize).min(3999)]);
    mean_error(count, "[0, -1, 0]", rest, |s| integral(s, tangent))
}
