//! Interrupting a bake with Ctrl-C, and resuming it from a snapshot.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use toile::{Gpu, Scene, World};

use crate::destination::{Destination, OutputKind, StagedFile};
use crate::failure::{Failure, Outcome};

const MAX_SNAPSHOT_BYTES: u64 = 4 << 30;
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Installs a handler: the first Ctrl-C ends the bake after the current frame, and a second exits at once.
pub fn catch_interrupts() -> Outcome {
    let handler = || {
        if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
            crate::staging::exit_now(1);
        }
        eprintln!("stopping after this frame, or once start-up is over; Ctrl-C again stops at once, and keeps nothing");
    };
    ctrlc::set_handler(handler).map_err(|error| Failure::other(format!("cannot listen for Ctrl-C: {error}")))
}

pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

/// The snapshot's path for an interrupted bake that has no `--snapshot`.
pub fn snapshot_beside(output: &Destination) -> PathBuf {
    let name = output.path().file_name().unwrap_or_default().to_string_lossy().replace('#', "");
    output.path().with_file_name(name + ".snapshot")
}

pub fn write_snapshot(destination: &Destination, gpu: &Gpu, world: &mut World) -> Outcome<StagedFile> {
    let bytes = gpu.run(|encoder| Ok(world.read_snapshot(encoder)))?.wait()?;
    destination.write(0, |file| std::io::Write::write_all(file, &bytes))
}

fn first_unresumable(destinations: &[Destination]) -> Option<&Destination> {
    destinations.iter().find(|output| matches!(output.kind, OutputKind::MeshAnimation(_) | OutputKind::Gif))
}

/// Tells the user how to resume an interrupted bake.
pub fn advice(snapshot: &Destination, destinations: &[Destination]) -> String {
    let resume = format!("add `--resume {}` to go on", snapshot.path().display());
    match first_unresumable(destinations) {
        Some(_) => format!("a .glb, .usda or .gif must be baked again; for other outputs, {resume}"),
        None => resume,
    }
}

/// Checks that every output can be resumed, and reads the snapshot's bytes. Needs no GPU.
pub fn read_snapshot(path: &Path, destinations: &[Destination]) -> Outcome<Vec<u8>> {
    if let Some(output) = first_unresumable(destinations) {
        return Err(Failure::bad_input(format!(
            "{} cannot be added to; resume a .pc2, .mdd, .obj or .png, or bake it again from the start",
            output.path().display()
        )));
    }
    let bytes = path.metadata().and_then(|found| match found.is_file() && found.len() <= MAX_SNAPSHOT_BYTES {
        true => std::fs::read(path),
        false => Err(std::io::Error::other("it is no snapshot")),
    });
    bytes.map_err(|error| Failure::bad_input(format!("cannot read {}: {error}; check the path", path.display())))
}

/// Restores the world, and returns the snapshot's frame number, which is at most `frames`.
pub fn restore(path: &Path, snapshot: &[u8], gpu: &Gpu, scene: &Scene, world: &mut World, frames: u32) -> Outcome<u32> {
    let snapshot_error = |cause: String| Failure::bad_input(format!("{}: {cause}", path.display()));
    let fabrics = |world: &World| Vec::from_iter(world.cloths().map(|cloth| world.fabric(cloth).ok()));
    let (gravity, mut air, solver, scene_fabrics) = (world.gravity(), world.air(), world.solver(), fabrics(world));
    let frame_time = solver.frame_time;
    gpu.run(|encoder| world.restore(encoder, snapshot)).map_err(|error| snapshot_error(error.to_string()))?;
    if world.solver().frame_time != frame_time {
        let fps = (1e3 / world.solver().frame_time).round() / 1e3;
        return Err(snapshot_error(format!("it was baked with `fps` {fps}; set the same")));
    }
    if scene.has_keyed_wind() {
        air.wind = world.air().wind;
    }
    for (key, is_same) in [
        ("gravity", gravity == world.gravity() || scene.has_keyed_gravity()),
        ("air", air == world.air()),
        ("solver", solver == world.solver()),
        ("fabric", scene_fabrics == fabrics(world)),
    ] {
        if !is_same {
            eprintln!("warning: {} has another `{key}` than the scene, and the snapshot's is used", path.display());
        }
    }
    let frame = (world.time() / f64::from(frame_time)).round() as u32;
    (frame <= frames)
        .then_some(frame)
        .ok_or_else(|| snapshot_error(format!("it is of frame {frame}, past {frames}; raise --frames")))
}
