//! The simulation loop of a bake: steps, reads frames back, and measures the cost.

use std::ops::RangeInclusive;
use std::time::Instant;

use toile::{Gpu, Playback, Readback, Scene, World};

use super::options::Options;
use super::resume;
use super::sink::{Frame, Sink};
use crate::failure::Outcome;
use crate::progress::progress_bar;
use crate::report::Cost;
use crate::rest::RestDetector;
use crate::view::{Colouring, Labels, drawables, posed_colliders};

/// Steps through `frames` until the last, an interrupt, or rest if the options ask for that. The world must already be at the first of them.
/// `started` is when the process did.
pub fn simulate(
    gpu: &Gpu,
    scene: &Scene,
    playback: &mut Playback,
    frames: RangeInclusive<u32>,
    options: &Options,
    sinks: &mut [Box<dyn Sink>],
    started: Instant,
) -> Outcome<Cost> {
    let (first, last) = frames.into_inner();
    let mut cost = Cost::begin(gpu, playback.world_mut(), started.elapsed())?;
    let progress = progress_bar("simulating", (last - first).into(), "frames");
    let until_rest = options.until_rest || options.scene.body.is_some();
    let mut rest = RestDetector::default();
    for index in first..=last {
        if index > first {
            let start = Instant::now();
            gpu.run(|encoder| playback.step(encoder, scene.frame_time()))?;
            cost.add_frame(start.elapsed());
            progress.inc(1);
        }
        if until_rest || index + 1 >= last {
            rest.observe(gpu, playback.world_mut())?;
        }
        (cost.is_at_rest, cost.is_complete) = (rest.is_at_rest(), index == last || (until_rest && rest.has_settled()));
        let is_last = cost.is_complete || resume::is_interrupted();
        let mut consumers = sinks.iter_mut().filter(|sink| sink.needs_frame(index, is_last)).peekable();
        if consumers.peek().is_some() {
            let frame = read_frame(gpu, playback.world_mut(), index, options.images.colour)?;
            consumers.try_for_each(|sink| sink.add(&frame))?;
        }
        if is_last {
            break;
        }
    }
    progress.finish_and_clear();
    Ok(cost)
}

fn read_frame(gpu: &Gpu, world: &mut World, index: u32, colouring: Colouring) -> toile::Result<Frame> {
    let pending: Vec<_> = gpu.run(|encoder| {
        drawables(world)
            .map(|drawable| Ok((world.read_positions(encoder, drawable)?, world.read_normals(encoder, drawable)?)))
            .collect()
    })?;
    let arrived = pending.into_iter().map(|(positions, normals)| Ok((positions.wait()?, normals.wait()?)));
    let (positions, normals): (Vec<_>, _) = arrived.collect::<toile::Result<_>>()?;
    let values = read_values(gpu, world, colouring, &positions)?;
    let mut colliders = posed_colliders(world)?;
    for (id, collider) in world.colliders().zip(&mut colliders).filter(|(_, collider)| collider.def.mass.is_some()) {
        collider.def.pose = gpu.run(|encoder| world.read_body(encoder, id))?.wait()?.pose;
    }
    Ok(Frame { index, positions, normals, values, colliders })
}

/// The number that the colouring shows at each of `positions`.
fn read_values(
    gpu: &Gpu,
    world: &mut World,
    colouring: Colouring,
    positions: &[Vec<[f32; 3]>],
) -> toile::Result<Vec<Vec<f32>>> {
    if colouring == Colouring::Pressure {
        let pending: Vec<_> =
            gpu.run(|encoder| drawables(world).map(|own| world.read_contact_pressures(encoder, own)).collect())?;
        return pending.into_iter().map(Readback::wait).collect();
    }
    let labels = gpu.run(|encoder| Labels::read(encoder, world, colouring))?;
    labels.into_iter().zip(positions).map(|(labels, own)| labels.wait(own.len())).collect()
}
