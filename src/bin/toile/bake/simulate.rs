//! The simulation loop of a bake: steps, reads frames back, and measures the cost.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use toile::{Gpu, Playback, Scene, Statistics, World};

use super::progress::progress_bar;
use super::resume;
use super::sink::{Frame, Sink};
use crate::failure::Outcome;
use crate::view::{drawables, posed_colliders};

/// The cost of the simulation alone, without start-up or output.
pub struct Cost {
    pub frames: u32,
    pub time: Duration,
    pub dispatches: u64,
    /// Each cloth's counters before the first frame, which the report subtracts.
    pub initial_statistics: Vec<Statistics>,
}

/// Runs one throwaway substep, because drivers compile a kernel at its first dispatch and that must not count
/// as simulation time. A scene that settles before frame 0 has run its kernels already.
pub fn warm_up(gpu: &Gpu, scene: &Scene, playback: &mut Playback, frames: u32) -> Outcome {
    if frames > 0 && playback.world().workload().dispatches == 0 {
        let substep = scene.frame_time() / playback.world().workload().substeps as f32;
        gpu.run(|encoder| playback.step(encoder, substep))?;
        playback.restart()?;
    }
    Ok(gpu.run(|encoder| playback.step(encoder, 0.0))?)
}

/// Steps through `frames` until the last or an interrupt. The world must already be at the first of them.
pub fn simulate(
    gpu: &Gpu,
    scene: &Scene,
    playback: &mut Playback,
    frames: RangeInclusive<u32>,
    sinks: &mut [Box<dyn Sink>],
) -> Outcome<Cost> {
    let (first, mut last) = frames.into_inner();
    let cloths = playback.world().cloths();
    let world = playback.world_mut();
    let read = |cloth| gpu.run(|encoder| world.read_statistics(encoder, cloth))?.wait();
    let initial_statistics = cloths.map(read).collect::<toile::Result<_>>()?;
    let dispatches_before = playback.world().workload().dispatches;

    let progress = progress_bar("simulating", (last - first).into());
    let mut time = Duration::ZERO;
    for index in first..=last {
        if index > first {
            let start = Instant::now();
            gpu.run(|encoder| playback.step(encoder, scene.frame_time()))?;
            time += start.elapsed();
            progress.inc(1);
        }
        let is_last = index == last || resume::is_interrupted();
        let mut consumers = sinks.iter_mut().filter(|sink| sink.needs_frame(index, is_last)).peekable();
        if consumers.peek().is_some() {
            let frame = read_frame(gpu, playback.world(), index)?;
            consumers.try_for_each(|sink| sink.add(&frame))?;
        }
        if is_last {
            last = index;
            break;
        }
    }
    progress.finish_and_clear();
    Ok(Cost {
        frames: last - first,
        time,
        initial_statistics,
        dispatches: playback.world().workload().dispatches - dispatches_before,
    })
}

fn read_frame(gpu: &Gpu, world: &World, index: u32) -> toile::Result<Frame> {
    let pending: Vec<_> = gpu.run(|encoder| {
        drawables(world)
            .map(|drawable| Ok((world.read_positions(encoder, drawable)?, world.read_normals(encoder, drawable)?)))
            .collect()
    })?;
    let arrived = pending.into_iter().map(|(positions, normals)| Ok((positions.wait()?, normals.wait()?)));
    let (positions, normals) = arrived.collect::<toile::Result<_>>()?;
    let colliders = posed_colliders(world)?;
    Ok(Frame { index, positions, normals, colliders })
}
