//! A bake from start to end: checks the outputs, simulates, and commits the files.

use std::ops::RangeInclusive;
use std::time::Instant;

use toile::export::Format;
use toile::{Gpu, Playback, Scene, World};

use super::cache::{Contents, cloth_cache_def};
use super::images::ImageSink;
use super::mesh_animation::MeshAnimationSink;
use super::obj_frames::ObjSink;
use super::options::Options;
use super::point_cache::PointCacheSink;
use super::resume;
use super::simulate::simulate;
use super::sink::Sink;
use crate::adapters::open_gpu;
use crate::compilation::compile_with_progress;
use crate::destination::{self, Destination, OutputKind, StagedFile};
use crate::device_errors::DeviceErrors;
use crate::failure::{Failure, Outcome};
use crate::report;

pub fn run(options: &Options, adapter: Option<&str>, started: Instant) -> Outcome {
    // A fault in the input is reported before the lack of an adapter.
    let gpu = open_gpu(adapter);
    let scene = options.scene.load(gpu.as_ref().ok())?;
    let frames = options.frames.unwrap_or(scene.frames());
    let outputs = options.outputs.iter().map(|path| Destination::output(path));
    let outputs = outputs.chain(options.vat.as_deref().map(Destination::vertex_textures));
    let outputs = outputs.chain(options.report.as_deref().map(Destination::report));
    let mut destinations: Vec<_> =
        outputs.chain(options.snapshot.as_deref().map(Destination::snapshot)).collect::<Outcome<_>>()?;
    destination::check_conflicts(&destinations, scene.files(), frames)?;
    // Only a newer snapshot may replace the snapshot that the bake resumes from.
    let others = destinations.iter().filter(|destination| destination.kind != OutputKind::Snapshot);
    destination::check_conflicts(&Vec::from_iter(others.cloned()), options.resume.as_slice(), frames)?;
    let snapshot = options.resume.as_deref().map(|path| resume::read_snapshot(path, &destinations)).transpose()?;

    let has_meshes =
        destinations.iter().any(|output| matches!(output.kind, OutputKind::Obj | OutputKind::MeshAnimation(_)));
    for (flag, is_set) in [("--with-colliders", options.with_colliders), ("--keep-source", options.keep_source)] {
        if is_set && !has_meshes {
            eprintln!("warning: {flag} applies to .glb, .usda and .obj files only, and there is none");
        }
    }

    resume::catch_interrupts()?;
    let gpu = gpu?;
    let device_errors = DeviceErrors::watch(&gpu);
    let mut playback = Playback::unsettled(&scene, &gpu.device, &gpu.queue)?;
    let sinks_from =
        |first: u32, world: &World| open_sinks(&destinations, options, &gpu, &scene, world, first..=frames);
    let (mut first, mut sinks) = (0, sinks_from(0, playback.world())?);
    let side_files = sinks.iter().flat_map(|sink| sink.side_files());
    destination::check_conflicts(
        &Vec::from_iter(destinations.iter().cloned().chain(side_files)),
        scene.files(),
        frames,
    )?;
    let warmed = start(&gpu, &mut playback, frames);
    device_errors.check().and(warmed)?;
    if let Some((path, snapshot)) = options.resume.as_deref().zip(snapshot) {
        first = resume::restore(path, &snapshot, &gpu, &scene, playback.world_mut(), frames)?;
        sinks = sinks_from(first, playback.world())?;
    }
    let cost = simulate(&gpu, &scene, &mut playback, first..=frames, options, &mut sinks, started);
    let cost = device_errors.check().and(cost)?;
    let last = first + cost.frames;
    if !cost.is_complete && options.snapshot.is_none() {
        destinations.push(Destination::snapshot(&resume::snapshot_beside(&destinations[0]))?);
        destination::check_conflicts(&destinations, scene.files(), 0)?;
    }
    let snapshot = destinations.iter().find(|destination| destination.kind == OutputKind::Snapshot);
    let mut staged =
        Vec::from_iter(snapshot.map(|file| resume::write_snapshot(file, &gpu, playback.world_mut())).transpose()?);
    let report = report::Report::new(&gpu, &scene, playback.world_mut(), &cost)?;
    report.print_warnings();

    for sink in sinks {
        staged.extend(sink.finish()?);
    }
    for destination in destinations.iter().filter(|destination| destination.kind == OutputKind::Report) {
        staged.push(report.write(destination)?);
    }
    device_errors.check()?;
    staged.into_iter().try_for_each(StagedFile::commit)?;
    eprintln!("{report}");
    snapshot.filter(|_| !cost.is_complete).map_or(Ok(()), |snapshot| {
        let advice = resume::advice(snapshot, &destinations);
        Err(Failure::other(format!("interrupted: the outputs end at frame {last}; {advice}")))
    })
}

/// Compiles the kernels, lets the scene settle, and shows frame 0. An interrupt cuts it short.
fn start(gpu: &Gpu, playback: &mut Playback, frames: u32) -> Outcome {
    if frames > 0 {
        compile_with_progress(gpu, playback.world().warm_up_as_is(), resume::is_interrupted)?;
    }
    while !resume::is_interrupted() {
        if !gpu.run(|encoder| playback.settle_frame(encoder))? {
            return Ok(gpu.run(|encoder| playback.step(encoder, 0.0))?);
        }
    }
    Err(Failure::other("interrupted before the first frame, so nothing was written"))
}

fn open_sinks(
    destinations: &[Destination],
    options: &Options,
    gpu: &Gpu,
    scene: &Scene,
    world: &World,
    frames: RangeInclusive<u32>,
) -> Outcome<Vec<Box<dyn Sink>>> {
    let (first, last) = frames.into_inner();
    let def = cloth_cache_def(world)?;
    let mut sinks: Vec<Box<dyn Sink>> = Vec::new();
    for destination in destinations {
        let animation = || def.clone().with_frame_count(last + 1).with_spool_folder(destination.folder());
        let contents = |format| Contents::new(destination, format, options, scene, world);
        sinks.push(match destination.kind {
            OutputKind::PointCache(format) => Box::new(PointCacheSink::new(destination, format, animation(), first)?),
            OutputKind::MeshAnimation(format) => {
                Box::new(MeshAnimationSink::new(destination, format, contents(format)?, last + 1)?)
            }
            OutputKind::Obj => Box::new(ObjSink::new(destination, contents(Format::Obj)?)),
            OutputKind::Png | OutputKind::Gif => {
                Box::new(ImageSink::new(destination, &options.images, gpu, scene, world)?)
            }
            OutputKind::Report | OutputKind::Snapshot | OutputKind::SideFile => continue,
        });
    }
    Ok(sinks)
}
