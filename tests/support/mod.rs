//! What the integration tests share.

pub mod ball;
pub mod crossings;
mod device;
mod film;
pub mod irregular;
pub mod quality;
mod sheet;

pub use device::GPU;
pub use film::Film;
pub use sheet::Sheet;

use std::path::{Path, PathBuf};

use glam::DVec3;
use toile::{ClothId, Drawable, Playback, Scene, Statistics, World};

use quality::{Run, widen};

/// A file of the test data, which is no part of the project. Says so if it is not there.
pub fn data_file(name: &str) -> Option<PathBuf> {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    let path = std::env::var_os("TOILE_TEST_DATA").map_or(beside, PathBuf::from).join(name);
    if !path.exists() {
        // Straight to the stream, past the test harness's capture.
        let notice = format!("not tested: {name} is missing; set TOILE_TEST_DATA to the folder of test meshes\n");
        std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
    }
    path.exists().then_some(path)
}

pub fn positions(world: &World, cloth: impl Into<Drawable>) -> Vec<DVec3> {
    widen(&GPU.run(|encoder| world.read_positions(encoder, cloth)).unwrap().wait().unwrap())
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
    run(&Scene::load_with(irregular::scene_on_mesh(folder.path(), name, obj), overrides).unwrap())
}

pub fn square(count: u32) -> String {
    format!("cloth.0.grid.vertices=[{count},{count}]")
}

pub fn farthest_apart(a: &[DVec3], b: &[DVec3]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| a.distance(*b)).fold(0.0, f64::max)
}

/// The fastest vertex over the frame that ends at `frame`, at 60 frames a second.
pub fn top_speed(run: &Run, frame: usize) -> f64 {
    60.0 * farthest_apart(&run.frames[frame], &run.frames[frame - 1])
}

#[track_caller]
pub fn assert_within(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() <= share, "{found} is not within {} % of {expected}", 100.0 * share);
}
