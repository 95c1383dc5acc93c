//! The iterations and the time that a method takes.

use std::time::Instant;

use toile::{Playback, Scene};

use crate::support::{GPU, positions, scene_from, statistics};

pub struct Cost {
    pub iterations: u32,
    #[allow(dead_code, reason = "tests are never timed")]
    pub milliseconds_per_frame: f64,
    /// The height of the lowest vertex at the end.
    pub lowest: f64,
}

pub fn measure_cost(scene: &Scene) -> Cost {
    let mut playback = Playback::new(scene, &GPU.device, &GPU.queue).unwrap();
    // The first frame compiles the kernels.
    GPU.run(|encoder| playback.step(encoder, scene.frame_time())).and(playback.restart()).unwrap();
    let start = Instant::now();
    (0..scene.frames()).for_each(|_| GPU.run(|encoder| playback.step(encoder, scene.frame_time())).unwrap());
    let milliseconds_per_frame = 1e3 * start.elapsed().as_secs_f64() / f64::from(scene.frames());
    let cloth = playback.world().cloths().next().unwrap();
    let lowest = positions(playback.world(), cloth).iter().map(|position| position.y).fold(f64::MAX, f64::min);
    Cost { iterations: statistics(playback.world_mut(), cloth).iterations, milliseconds_per_frame, lowest }
}

/// The tablecloth of Etzmuß (2002, table 3.2): 400 particles, in steps of 0.01 s.
pub fn tablecloth(integrator: &str, steps: u32) -> Cost {
    let scene = format!(
        "fps = 100
        frames = {steps}
        air.density = 0
        solver = {{ integrator = '{integrator}', substeps = 1 }}
        [[cloth]]
        grid = {{ vertices = [20, 20], size = [0.76, 0.76] }}
        self_collision = false
        fabric = {{ density = 1, stretch = 1e4, damping = 0.005 }}
        pin = [{{ box = [[-0.19, -1, -0.19], [0.19, 1, 0.19]] }}]"
    );
    measure_cost(&scene_from(&scene, &[]))
}
