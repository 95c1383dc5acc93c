//! A coarse tablecloth with virtual particles, beside a fine one (Etzmuß 2002, figure 5.15).

use glam::DVec3;
use toile::{Scene, World};

use crate::support::quality::to_f64;
use crate::support::{positions, scene_from};

pub const SQUARE_TABLE: &str = "{ shape = 'box', size = [0.8, 0.6, 0.8] }";
pub const ROUND_TABLE: &str = "{ shape = 'cylinder', radius = 0.42, length = 0.6 }";
const PARTS: u32 = 4;

/// A cloth of 1.3 m, for two seconds: refined and of 20² vertices, and then plain and of 50².
pub fn tablecloths(table: &str) -> [Scene; 2] {
    [(20, format!(", refine = {PARTS}")), (50, String::new())].map(|(count, refine)| {
        let grid = format!("{{ vertices = [{count}, {count}], size = [1.3, 1.3] }}");
        scene_from(
            &format!("cloth = [{{ grid = {grid}, translate = [0.01, 0.31, 0]{refine} }}]\ncollider = [{table}]"),
            &[],
        )
    })
}

/// The most by which an edge of the first cloth, as it is drawn, is longer than at rest. A fraction.
pub fn drawn_stretch(world: &World) -> f64 {
    let cloth = world.cloths().next().unwrap();
    let (drawn, refined) = world.render_meshes(cloth).next().unwrap();
    let (drawn, rest) = (positions(world, drawn), to_f64(refined.mesh().positions()));
    let drawn_at = |point: DVec3| drawn[rest.iter().position(|own| own.distance_squared(point) < 1e-10).unwrap()];
    let edges = world.mesh(cloth).unwrap().triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let stretches = edges.map(|ends| {
        let [a, b] = ends.map(|end| rest[end as usize]);
        let path: Vec<_> = (0..=PARTS).map(|part| drawn_at(a.lerp(b, f64::from(part) / f64::from(PARTS)))).collect();
        path.windows(2).map(|part| part[0].distance(part[1])).sum::<f64>() / a.distance(b) - 1.0
    });
    stretches.fold(f64::MIN, f64::max)
}

/// The height of a square grid's hem, as the mean of its four sides, at each eighth of the way along a side.
pub fn hem_heights(grid: &[DVec3]) -> [f64; 9] {
    let count = grid.len().isqrt();
    let mean = |k: usize| [k, count * (count - 1) + k, count * k, count * k + count - 1].map(|own| grid[own].y / 4.0);
    std::array::from_fn(|eighth| {
        let along = (eighth * (count - 1)) as f64 / 8.0;
        let [low, high] = [along.floor(), along.ceil()].map(|k| mean(k as usize).iter().sum::<f64>());
        low + (high - low) * along.fract()
    })
}
