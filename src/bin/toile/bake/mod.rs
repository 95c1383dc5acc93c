//! `toile bake`: simulates a scene, and hands each frame to the outputs.

mod animation;
mod destination;
mod faults;
mod glb;
mod obj;
mod pictures;
mod point_cache;
mod report;
mod resume;
mod spool;
mod usd;

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use toile::{Gpu, Playback, Scene, Statistics, World};

use crate::failure::{Failure, Outcome};
use crate::view::{Posed, drawables, drawn_meshes, posed_colliders};
use crate::{SceneOptions, open_gpu};
use destination::{Destination, Format, Staged};
use faults::DeviceFaults;
use point_cache::PointCache;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    scene: SceneOptions,
    /// Write a .pc2, .mdd, .glb, .usda, .obj, .png or .gif; #### in an .obj's or .png's name gives a file a frame
    #[arg(short, long = "output", value_name = "FILE", required_unless_present_any = ["report", "snapshot"])]
    outputs: Vec<PathBuf>,
    /// Simulate this many frames instead of the scene's own number
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=100_000_000))]
    frames: Option<u32>,
    /// Write the cost and the warnings as JSON
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Write the last frame's state, for --resume
    #[arg(long, value_name = "FILE")]
    snapshot: Option<PathBuf>,
    /// Go on from a snapshot of this scene, keeping the earlier frames of .pc2 and .mdd outputs
    #[arg(long, value_name = "FILE")]
    resume: Option<PathBuf>,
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
    let outputs = outputs.chain(options.report.as_deref().map(Destination::report));
    let mut destinations: Vec<_> =
        outputs.chain(options.snapshot.as_deref().map(Destination::snapshot)).collect::<Outcome<_>>()?;
    destination::check_clashes(&destinations, scene.files(), frames)?;
    // Only a newer snapshot may replace the one that the bake goes on from.
    let others = destinations.iter().filter(|destination| destination.format != Format::Snapshot);
    destination::check_clashes(&Vec::from_iter(others.cloned()), options.resume.as_slice(), frames)?;
    let snapshot = options.resume.as_deref().map(|path| resume::read_snapshot(path, &destinations)).transpose()?;

    if options.with_colliders && destinations.iter().all(|destination| destination.format != Format::Obj) {
        eprintln!("warning: --with-colliders adds them to .obj files only, and there is none");
    }

    resume::catch_interrupts()?;
    let gpu = open_gpu(adapter)?;
    let faults = DeviceFaults::watch(&gpu);
    let mut playback = Playback::new(&scene, &gpu.device, &gpu.queue)?;
    let sinks_from = |first: u32, world: &World| open_sinks(&destinations, options, &gpu, world, first..=frames);
    let (mut first, mut sinks) = (0, sinks_from(0, playback.world())?);
    let warmed = warm_up(&gpu, &scene, &mut playback, frames);
    faults.check().and(warmed)?;
    if let Some((path, snapshot)) = options.resume.as_deref().zip(snapshot) {
        first = resume::restore(path, &snapshot, &gpu, playback.world_mut(), frames)?;
        sinks = sinks_from(first, playback.world())?;
    }
    if resume::is_interrupted() {
        return Err(Failure::other("interrupted before the first frame, so nothing was written"));
    }
    let cost = simulate(&gpu, &scene, &mut playback, first..=frames, &mut sinks);
    let cost = faults.check().and(cost)?;
    let last = first + cost.frames;
    if last < frames && options.snapshot.is_none() {
        destinations.push(Destination::snapshot(&resume::snapshot_beside(&destinations[0]))?);
        destination::check_clashes(&destinations, scene.files(), 0)?;
    }
    let snapshot = destinations.iter().find(|destination| destination.format == Format::Snapshot);
    let mut staged =
        Vec::from_iter(snapshot.map(|file| resume::write_snapshot(file, &gpu, playback.world_mut())).transpose()?);
    let report = report::Report::new(&gpu, &scene, playback.world_mut(), cost.frames, &cost)?;

    for sink in sinks {
        staged.extend(sink.finish()?);
    }
    for destination in destinations.iter().filter(|destination| destination.format == Format::Report) {
        staged.push(report.write(destination)?);
    }
    faults.check()?;
    staged.into_iter().try_for_each(Staged::commit)?;
    eprintln!("{report}");
    snapshot.filter(|_| last < frames).map_or(Ok(()), |snapshot| {
        let advice = resume::advice(snapshot, &destinations);
        Err(Failure::other(format!("interrupted: the outputs end at frame {last}; {advice}")))
    })
}

fn open_sinks(
    destinations: &[Destination],
    options: &Options,
    gpu: &Gpu,
    world: &World,
    frames: RangeInclusive<u32>,
) -> Outcome<Vec<Box<dyn Sink>>> {
    let (meshes, (first, frames)) = (drawn_meshes(world)?, frames.into_inner());
    let frame_time = world.solver().frame_time;
    let mut sinks: Vec<Box<dyn Sink>> = Vec::new();
    for destination in destinations {
        sinks.push(match destination.format {
            Format::Pc2 | Format::Mdd => {
                Box::new(PointCache::new(destination, &meshes, frames, frame_time)?.resumed_at(first)?)
            }
            Format::Glb => Box::new(glb::Glb::new(destination, &meshes, frames, frame_time)?),
            Format::Usd => Box::new(usd::Usd::new(destination, &meshes, frame_time)?),
            Format::Obj => Box::new(obj::Obj::new(destination, &meshes, options.with_colliders)),
            Format::Png | Format::Gif => Box::new(pictures::Pictures::new(destination, &options.pictures, gpu, world)?),
            Format::Report | Format::Snapshot => continue,
        });
    }
    Ok(sinks)
}

/// Of the simulation alone.
struct Cost {
    frames: u32,
    time: Duration,
    dispatches: u64,
    /// By cloth: what settling had counted before frame 0.
    before: Vec<Statistics>,
}

/// Drivers compile a kernel when it first runs, which must not count as simulation. Settling has run them.
fn warm_up(gpu: &Gpu, scene: &Scene, playback: &mut Playback, frames: u32) -> Outcome {
    if frames > 0 && playback.world().workload().dispatches == 0 {
        let substep = scene.frame_time() / playback.world().workload().substeps as f32;
        gpu.run(|encoder| playback.step(encoder, substep))?;
        playback.restart()?;
    }
    Ok(gpu.run(|encoder| playback.step(encoder, 0.0))?)
}

/// The world shows the first of `frames` already.
fn simulate(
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
    let before = cloths.map(read).collect::<toile::Result<_>>()?;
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
        let mut takers = sinks.iter_mut().filter(|sink| sink.wants(index, is_last)).peekable();
        if takers.peek().is_some() {
            let frame = read_frame(gpu, playback.world(), index)?;
            takers.try_for_each(|sink| sink.add(&frame))?;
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
        before,
        dispatches: playback.world().workload().dispatches - dispatches_before,
    })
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
