//! The work and the time that a method takes.

use std::time::Instant;

use toile::{Playback, Scene};

use crate::support::{GPU, positions, scene_from, statistics};

pub struct Cost {
    pub solves: u32,
    pub iterations: u32,
    /// Of all cloths.
    pub multiplied_rows: u64,
    #[allow(dead_code, reason = "tests are never timed")]
    pub milliseconds_per_frame: f64,
    /// The height of the lowest vertex at the end.
    pub lowest: f64,
}

/// The scenes take their frames in turn, so that a change in the machine's speed affects them alike. They last as long as
/// the first.
pub fn compare_costs<const N: usize>(scenes: [&Scene; N]) -> [Cost; N] {
    let mut runs = scenes.map(|scene| {
        let mut playback = Playback::new(scene, &GPU.device, &GPU.queue).unwrap();
        // The first frame compiles the kernels.
        GPU.run(|encoder| playback.step(encoder, scene.frame_time())).and(playback.restart()).unwrap();
        (playback, 0.0)
    });
    for _ in 0..scenes[0].frames() {
        for (playback, seconds) in &mut runs {
            let start = Instant::now();
            GPU.run(|encoder| playback.step(encoder, scenes[0].frame_time())).unwrap();
            *seconds += start.elapsed().as_secs_f64();
        }
    }
    runs.map(|(mut playback, seconds)| {
        let world = playback.world_mut();
        let cloths: Vec<_> = world.cloths().collect();
        let all: Vec<_> = cloths.iter().map(|&cloth| statistics(world, cloth)).collect();
        Cost {
            solves: all[0].solves,
            iterations: all[0].iterations,
            multiplied_rows: all.iter().map(|own| own.multiplied_rows).sum(),
            milliseconds_per_frame: 1e3 * seconds / f64::from(scenes[0].frames()),
            lowest: positions(world, cloths[0]).iter().map(|position| position.y).fold(f64::MAX, f64::min),
        }
    })
}

pub fn measure_cost(scene: &Scene) -> Cost {
    let [cost] = compare_costs([scene]);
    cost
}

/// The tablecloth of Etzmuß (2002, table 3.2): 400 particles, in steps of 0.01 s, with that work's preconditioner and its
/// stopping test, which also ends Newton's iterations.
pub fn tablecloth(integrator: &str, tolerance: f64, steps: u32) -> Cost {
    let newton_iterations = if ["imex-euler", "sbdf2"].contains(&integrator) { 1 } else { 5 };
    let scene = format!(
        "fps = 100
        frames = {steps}
        air.density = 0
        [solver]
        integrator = '{integrator}'
        substeps = 1
        stopping_test = 'residual'
        tolerance = {tolerance}
        newton_iterations = {newton_iterations}
        max_iterations = 60
        warm_start = false
        preconditioner = 'incomplete-cholesky'
        [[cloth]]
        grid = {{ vertices = [20, 20], size = [0.76, 0.76] }}
        self_collision = false
        fabric = {{ density = 1, stretch = 1e4, damping = 0.005 }}
        pin = [{{ box = [[-0.19, -1, -0.19], [0.19, 1, 0.19]] }}]"
    );
    measure_cost(&scene_from(&scene, &[]))
}
