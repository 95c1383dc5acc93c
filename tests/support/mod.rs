//! What the integration tests share.

#[path = "../../src/bin/toile/bench/ball.rs"]
pub mod ball;
mod device;
pub mod intersections;
#[path = "../../src/bin/toile/bench/irregular.rs"]
pub mod irregular;
pub mod membrane_law;
#[path = "../../src/bin/toile/bench/quality.rs"]
pub mod quality;
mod recording;
mod sheet;
#[allow(dead_code, reason = "the tests of files and of the command use it")]
pub mod specification;

pub use device::GPU;
pub use recording::Recording;
pub use sheet::Sheet;

use glam::DVec3;
use toile::{ClothId, Drawable, Fabric, Playback, Scene, Statistics, World};

use quality::{Run, to_f64};

pub fn positions(world: &World, cloth: impl Into<Drawable>) -> Vec<DVec3> {
    to_f64(&GPU.run(|encoder| world.read_positions(encoder, cloth)).unwrap().wait().unwrap())
}

pub fn statistics(world: &mut World, cloth: ClothId) -> Statistics {
    GPU.run(|encoder| world.read_statistics(encoder, cloth)).unwrap().wait().unwrap()
}

pub fn scene_from(text: &str, overrides: &[&str]) -> Scene {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("scene.toml"), text).unwrap();
    Scene::load_with(folder.path().join("scene.toml"), overrides).unwrap()
}

/// Runs a scene's first cloth, and checks that it stays finite.
pub fn run(scene: &Scene) -> Run {
    let mut playback = Playback::new(scene, &GPU.device, &GPU.queue).unwrap();
    let cloth = playback.world().cloths().next().unwrap();
    let mut frames = Vec::new();
    for frame in 0..=scene.frames() {
        GPU.run(|encoder| playback.step(encoder, if frame == 0 { 0.0 } else { scene.frame_time() })).unwrap();
        frames.push(positions(playback.world(), cloth));
    }
    assert!(frames.iter().flatten().all(|position| position.is_finite()));
    assert_eq!(statistics(playback.world_mut(), cloth).failed_steps, 0);
    Run { mesh: playback.world().mesh(cloth).unwrap().clone(), frames }
}

pub fn run_built_in(name: &str, overrides: &[&str]) -> Run {
    run(&Scene::load_with(name, overrides).unwrap())
}

pub fn run_on_mesh(name: &str, obj: &str, overrides: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    run(&Scene::load_with(scene_on_mesh(folder.path(), name, obj), overrides).unwrap())
}

/// The scene override that gives the first cloth `count`² vertices.
pub fn square(count: u32) -> String {
    format!("cloth.0.grid.vertices=[{count},{count}]")
}

pub fn farthest_apart(a: &[DVec3], b: &[DVec3]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| a.distance(*b)).fold(0.0, f64::max)
}

/// The speed of the fastest vertex over the frame that ends at `frame`, at 60 frames a second.
pub fn max_speed(run: &Run, frame: usize) -> f64 {
    60.0 * farthest_apart(&run.frames[frame], &run.frames[frame - 1])
}

#[track_caller]
pub fn assert_within(found: f64, expected: f64, relative_error: f64) {
    assert!(
        (found / expected - 1.0).abs() <= relative_error,
        "{found} is not within {} % of {expected}",
        100.0 * relative_error
    );
}

/// Saves a built-in scene with a mesh in place of its grid, and returns its path.
pub fn scene_on_mesh(folder: &std::path::Path, name: &str, obj: &str) -> std::path::PathBuf {
    std::fs::write(folder.join("mesh.obj"), obj).unwrap();
    std::fs::write(folder.join("scene.toml"), irregular::on_mesh(name)).unwrap();
    folder.join("scene.toml")
}
