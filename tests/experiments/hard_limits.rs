//! The strain limit and hard ties, under loads that no spring would hold.

use toile::Scene;

use crate::support::quality::Run;
use crate::support::{Recording, run, scene_from};

pub const HEAVY_KNIT: &str = "cloth.0.fabric={base='knit',density=0.6,strain_limit=0.1}";

/// The most that any edge is stretched in each frame.
pub fn max_strains(run: &Run) -> Vec<f64> {
    let edges = run.mesh.triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let length = |frame: usize, [a, b]: [u32; 2]| run.frames[frame][a as usize].distance(run.frames[frame][b as usize]);
    let max_strain = |frame| edges.clone().map(|edge| length(frame, edge) / length(0, edge) - 1.0).fold(0.0, f64::max);
    (0..run.frames.len()).map(max_strain).collect()
}

/// A heavy knit that is hung from two corners: its greatest strain in the swing, and at rest.
pub fn limited_strains(count: u32) -> [f64; 2] {
    let strains = |settings: &[&str]| {
        let grid = crate::support::square(count);
        max_strains(&run(&Scene::load_with("hang", &[&[HEAVY_KNIT, &grid], settings].concat()).unwrap()))
    };
    let [swing, rest] = [strains(&["frames=70"]), strains(&["frames=120", "damped=true"])];
    [swing.into_iter().fold(0.0, f64::max), rest[120]]
}

/// A sheet swings from two hard ties to a cloth of a hundredth of its weight: the most, in metres, by which a tie departs
/// from its length, which is the cloths' thickness. The contact buffer is at its least.
pub fn tie_error() -> f64 {
    let scene = "
        frames = 50
        air.density = 0
        solver.contact_capacity = 1
        [[cloth]]
        grid = { vertices = [10, 10], size = [0.5, 0.5] }
        pin = [{ vertices = [0, 9] }]
        rotate = [90, 0, 0]
        translate = [0, 1, 0]
        [[cloth]]
        grid = { vertices = [6, 6], size = [0.5, 0.5] }
        rotate = [80, 0, 0]
        translate = [0, 0.49, 0.05]
        fabric = { base = 'leather', density = 22 }
        constraint = [{ vertices = [0, 5], hold = 'points', to = { cloth = 0, vertices = [90, 99] } }]";
    let recording = Recording::of(&scene_from(scene, &[]));
    // The ties take three frames to draw in.
    let frames = (3..=50).map(|frame| recording.cloth(frame));
    let lengths = frames.flat_map(|x| [x[100].distance(x[90]), x[105].distance(x[99])]);
    lengths.map(|length| (length - 0.002).abs()).fold(0.0, f64::max)
}
