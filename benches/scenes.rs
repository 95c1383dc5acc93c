//! Prints the cost and quality of each scene at several sizes, at default settings.
//! `cargo bench -- hang` runs only the cases whose names contain "hang".

#[path = "../tests/support/irregular.rs"]
mod irregular;
#[path = "../tests/support/quality.rs"]
mod quality;

use std::time::{Duration, Instant};

use toile::{Gpu, KernelTime, Playback, Result, Scene};

use quality::{Run, widen};

/// Each scene with its grid's vertices, and whether that grid is made irregular.
const CASES: &[(&str, [u32; 2], bool)] = &[
    ("hang", [32, 32], false),
    ("hang", [64, 64], false),
    ("hang", [128, 128], false),
    ("hang", [64, 64], true),
    ("drape", [32, 32], false),
    ("drape", [64, 64], false),
    ("tablecloth", [36, 28], false),
    ("tablecloth", [72, 56], false),
    ("flag", [48, 32], false),
    ("flag", [96, 64], false),
];
/// Kernels are timed on every so many frames of a second run.
const PROFILE_EVERY: u32 = 5;

fn main() -> Result<()> {
    let filters: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let gpu = Gpu::new()?;
    let adapter = gpu.device.adapter_info();
    println!("{} ({})\n", adapter.name, adapter.driver_info);
    for &(name, [nu, nv], is_irregular) in CASES {
        let label = format!("{name} {nu}x{nv}{}", if is_irregular { " irregular" } else { "" });
        if !filters.is_empty() && !filters.iter().any(|filter| label.contains(filter)) {
            continue;
        }
        let scene = if is_irregular {
            let folder = tempfile::tempdir().expect("a temporary folder");
            let obj = irregular::obj_text(&irregular::irregular_sheet([nu, nv], [1.0; 2], f64::MIN, 1));
            Scene::load(irregular::scene_on_mesh(folder.path(), name, &obj))?
        } else {
            Scene::load_with(name, &[format!("cloth.0.grid.vertices=[{nu},{nv}]")])?
        };
        println!("{label}");
        let mut playback = Playback::new(&scene, &gpu.device, &gpu.queue)?;
        // The first frame compiles the kernels.
        gpu.run(|encoder| playback.step(encoder, scene.frame_time()))?;
        time_frames(&gpu, &scene, &mut playback, name == "hang")?;
        time_kernels(&gpu, &scene, &mut playback)?;
    }
    Ok(())
}

fn time_frames(gpu: &Gpu, scene: &Scene, playback: &mut Playback, has_known_path: bool) -> Result<()> {
    playback.world_mut().reset();
    gpu.run(|encoder| playback.step(encoder, 0.0))?;
    let cloth = playback.world().cloths().next().expect("a scene has a cloth");
    let read = |playback: &Playback| {
        Result::Ok(widen(&gpu.run(|encoder| playback.world().read_positions(encoder, cloth))?.wait()?))
    };
    let mut run = Run { mesh: playback.world().mesh(cloth)?.clone(), frames: vec![read(playback)?] };
    let dispatches_before = playback.world().workload().dispatches;
    let mut time = Duration::ZERO;
    for _ in 0..scene.frames() {
        let start = Instant::now();
        gpu.run(|encoder| playback.step(encoder, scene.frame_time()))?;
        time += start.elapsed();
        run.frames.push(read(playback)?);
    }

    let statistics = gpu.run(|encoder| playback.world_mut().read_statistics(encoder, cloth))?.wait()?;
    let workload = playback.world().workload();
    let frames = f64::from(scene.frames());
    let path = if has_known_path { format!(", path error {:.3} m", run.path_error()) } else { String::new() };
    println!("  {:.1} ms a frame; mean strain {:.4}{path}", 1e3 * time.as_secs_f64() / frames, run.mean_strain(1..));
    println!(
        "  a frame: {} substeps, {:.0} iterations, {:.0} dispatches; {} solves unconverged; {:.2} MB, {} bytes a vertex",
        workload.substeps,
        f64::from(statistics.iterations) / frames,
        (workload.dispatches - dispatches_before) as f64 / frames,
        statistics.unconverged_steps,
        workload.gpu_bytes as f64 / 1e6,
        workload.gpu_bytes / run.mesh.positions().len() as u64,
    );
    Ok(())
}

fn time_kernels(gpu: &Gpu, scene: &Scene, playback: &mut Playback) -> Result<()> {
    if !gpu.device.features().contains(toile::wgpu::Features::TIMESTAMP_QUERY) {
        println!("  kernels: not timed, as this adapter has no timestamps\n");
        return Ok(());
    }
    playback.world_mut().reset();
    gpu.run(|encoder| playback.step(encoder, 0.0))?;
    let mut profiles: Vec<Vec<KernelTime>> = Vec::new();
    for frame in 0..scene.frames() {
        if frame % PROFILE_EVERY == PROFILE_EVERY / 2 {
            playback.pose(scene.frame_time())?;
            profiles.push(gpu.run(|encoder| playback.world_mut().profile_step(encoder, scene.frame_time()))?.wait()?);
        } else {
            gpu.run(|encoder| playback.step(encoder, scene.frame_time()))?;
        }
    }
    let describe = |(index, kernel): (usize, &KernelTime)| {
        let total: Duration = profiles.iter().map(|profile| profile[index].time).sum();
        format!("{} {:.2}", kernel.name, 1e3 * total.as_secs_f64() / profiles.len() as f64)
    };
    println!(
        "  kernels, ms a frame: {}\n",
        profiles[0].iter().enumerate().map(describe).collect::<Vec<_>>().join(", ")
    );
    Ok(())
}
