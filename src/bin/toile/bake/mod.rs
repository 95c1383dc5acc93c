//! `toile bake`: simulates a scene, and hands each frame to the outputs.

mod animation;
mod destination;
mod glb;
mod obj;
mod pictures;
mod point_cache;
mod report;
mod spool;
mod usd;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use toile::{Gpu, Playback, Scene, Statistics, World};

use crate::failure::{Failure, Outcome};
use crate::view::{Posed, drawables, drawn_meshes, posed_colliders};
use crate::{SceneOptions, open_gpu};
use destination::{Destination, Format, Staged};
use point_cache::PointCache;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    scene: SceneOptions,
    /// Write a .pc2, .mdd, .glb, .usda, .obj, .png or .gif; #### in an .obj's or .png's name gives a file a frame
    #[arg(short, long = "output", value_name = "FILE", required_unless_present = "report")]
    outputs: Vec<PathBuf>,
    /// Simulate this many frames instead of the scene's own number
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=100_000_000))]
    frames: Option<u32>,
    /// Write the cost and the warnings as JSON
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Add the colliders and characters, as posed, to .obj files
    #[arg(long)]
    with_colliders: bool,
    #[command(flatten)]
    pictures: pictures::Options,
}

/// What the world showed at the end of one frame. Frame 0 is the start.
struct Frame {
    index: u32,
    /// By cloth.
    positions: Vec<Vec<[f32; 3]>>,
    normals: Vec<Vec<[f32; 3]>>,
    colliders: Vec<Posed>,
}

/// An output. Nothing that it writes takes its real name until the whole bake has succeeded.
trait Sink {
    fn wants(&self, _index: u32, _is_last: bool) -> bool {
        true
    }

    fn add(&mut self, frame: &Frame) -> Outcome;
    fn finish(self: Box<Self>) -> Outcome<Vec<Staged>>;
}

pub fn run(options: &Options, adapter: Option<&str>) -> Outcome {
    let scene = options.scene.load()?;
    let frames = options.frames.unwrap_or(scene.frames());
    let outputs = options.outputs.iter().map(|path| Destination::output(path));
    let destinations: Vec<_> =
        outputs.chain(options.report.as_deref().map(Destination::report)).collect::<Outcome<_>>()?;
    destination::check_clashes(&destinations, scene.files(), frames)?;

    if options.with_colliders && destinations.iter().all(|destination| destination.format != Format::Obj) {
        eprintln!("warning: --with-colliders adds them to .obj files only, and there is none");
    }

    let gpu = open_gpu(adapter)?;
    let faults = DeviceFaults::watch(&gpu);
    let mut playback = Playback::new(&scene, &gpu.device, &gpu.queue)?;
    let mut sinks = open_sinks(&destinations, options, &gpu, playback.world(), frames)?;
    let cost = simulate(&gpu, &scene, &mut playback, frames, &mut sinks);
    let cost = faults.check().and(cost)?;
    let report = report::Report::new(&gpu, &scene, playback.world_mut(), frames, &cost)?;

    let mut staged = Vec::new();
    for sink in sinks {
        staged.extend(sink.finish()?);
    }
    for destination in destinations.iter().filter(|destination| destination.format == Format::Report) {
        staged.push(report.write(destination)?);
    }
    faults.check()?;
    staged.into_iter().try_for_each(Staged::commit)?;
    eprintln!("{report}");
    Ok(())
}

fn open_sinks(
    destinations: &[Destination],
    options: &Options,
    gpu: &Gpu,
    world: &World,
    frames: u32,
) -> Outcome<Vec<Box<dyn Sink>>> {
    let meshes = drawn_meshes(world)?;
    let frame_time = world.solver().frame_time;
    let mut sinks: Vec<Box<dyn Sink>> = Vec::new();
    for destination in destinations {
        sinks.push(match destination.format {
            Format::Pc2 => Box::new(PointCache::pc2(destination, &meshes, frames)?),
            Format::Mdd => Box::new(PointCache::mdd(destination, &meshes, frames, frame_time)?),
            Format::Glb => Box::new(glb::Glb::new(destination, &meshes, frames, frame_time)?),
            Format::Usd => Box::new(usd::Usd::new(destination, &meshes, frame_time)?),
            Format::Obj => Box::new(obj::Obj::new(destination, &meshes, options.with_colliders)),
            Format::Png | Format::Gif => Box::new(pictures::Pictures::new(destination, &options.pictures, gpu, world)?),
            Format::Report => continue,
        });
    }
    Ok(sinks)
}

/// Of the simulation alone.
struct Cost {
    time: Duration,
    dispatches: u64,
    /// By cloth: what settling had counted before frame 0.
    before: Vec<Statistics>,
}

fn simulate(
    gpu: &Gpu,
    scene: &Scene,
    playback: &mut Playback,
    frames: u32,
    sinks: &mut [Box<dyn Sink>],
) -> Outcome<Cost> {
    // Drivers compile a kernel when it first runs, which must not count as simulation. Settling has run them.
    if frames > 0 && playback.world().workload().dispatches == 0 {
        let substep = scene.frame_time() / playback.world().workload().substeps as f32;
        gpu.run(|encoder| playback.step(encoder, substep))?;
        playback.restart()?;
    }
    gpu.run(|encoder| playback.step(encoder, 0.0))?;
    let cloths = playback.world().cloths();
    let world = playback.world_mut();
    let read = |cloth| gpu.run(|encoder| world.read_statistics(encoder, cloth))?.wait();
    let before = cloths.map(read).collect::<toile::Result<_>>()?;
    let dispatches_before = playback.world().workload().dispatches;

    let progress = progress_bar("simulating", frames.into());
    let mut time = Duration::ZERO;
    for index in 0..=frames {
        if index > 0 {
            let start = Instant::now();
            gpu.run(|encoder| playback.step(encoder, scene.frame_time()))?;
            time += start.elapsed();
            progress.inc(1);
        }
        let is_last = index == frames;
        let mut takers = sinks.iter_mut().filter(|sink| sink.wants(index, is_last)).peekable();
        if takers.peek().is_some() {
            let frame = read_frame(gpu, playback.world(), index)?;
            takers.try_for_each(|sink| sink.add(&frame))?;
        }
    }
    progress.finish_and_clear();
    Ok(Cost { time, before, dispatches: playback.world().workload().dispatches - dispatches_before })
}

fn read_frame(gpu: &Gpu, world: &World, index: u32) -> toile::Result<Frame> {
    let pending: Vec<_> = gpu.run(|encoder| {
        drawables(world)
            .map(|drawn| Ok((world.read_positions(encoder, drawn)?, world.read_normals(encoder, drawn)?)))
            .collect()
    })?;
    let arrived = pending.into_iter().map(|(positions, normals)| Ok((positions.wait()?, normals.wait()?)));
    let (positions, normals) = arrived.collect::<toile::Result<_>>()?;
    let colliders = posed_colliders(world)?;
    Ok(Frame { index, positions, normals, colliders })
}

/// It shows only on a terminal.
fn progress_bar(activity: &'static str, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg:10} {wide_bar} {pos}/{len} frames, {eta} left");
    ProgressBar::new(length).with_style(style.expect("the template is valid")).with_message(activity)
}

/// Turns what wgpu would panic about, such as exhausted memory, into an error.
struct DeviceFaults(std::sync::mpsc::Receiver<String>);

impl DeviceFaults {
    fn watch(gpu: &Gpu) -> Self {
        let (sender, receiver) = std::sync::mpsc::sync_channel(1);
        // Only the first fault is kept: the rest follow from it.
        gpu.device.on_uncaptured_error(std::sync::Arc::new(move |error: toile::wgpu::Error| {
            drop(sender.try_send(error.to_string()))
        }));
        Self(receiver)
    }

    fn check(&self) -> Outcome {
        self.0.try_recv().map_or(Ok(()), |fault| Err(Failure::other(format!("the graphics device failed: {fault}"))))
    }
}
