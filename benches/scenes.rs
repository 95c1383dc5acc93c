//! Prints the cost and quality of each scene at several sizes, at default settings.
//! `cargo bench -- hang` runs only the cases whose names contain "hang".

#[path = "../tests/support/ball.rs"]
mod ball;
#[path = "../tests/support/irregular.rs"]
mod irregular;
#[path = "../tests/support/quality.rs"]
mod quality;

use std::time::{Duration, Instant};

use toile::{ColliderId, ColliderMesh, Gpu, KernelTime, Mesh, Playback, Result, Scene, Shape, World};

use quality::{Run, widen};

#[derive(Clone, Copy, PartialEq)]
enum Variant {
    Plain,
    /// It has a pattern in place of a grid.
    Sewn,
    Irregular,
    SelfCollision(bool),
    /// The first collider is a ball of 13,000 vertices that swells and shrinks.
    DeformingBall,
}

/// Each scene with its first grid's vertices.
const CASES: &[(&str, [u32; 2], Variant)] = &[
    ("hang", [32, 32], Variant::Plain),
    ("hang", [64, 64], Variant::Plain),
    ("hang", [128, 128], Variant::Plain),
    ("hang", [64, 64], Variant::Irregular),
    ("hang", [64, 64], Variant::SelfCollision(true)),
    ("drape", [32, 32], Variant::Plain),
    ("drape", [64, 64], Variant::Plain),
    ("drape", [64, 64], Variant::SelfCollision(false)),
    ("drape", [64, 64], Variant::DeformingBall),
    ("pile", [16, 91], Variant::Plain),
    ("tablecloth", [72, 56], Variant::Plain),
    ("flag", [48, 32], Variant::Plain),
    ("dress", [0; 2], Variant::Sewn),
    ("sweater-trousers", [0; 2], Variant::Sewn),
    ("cape", [0; 2], Variant::Sewn),
];
/// Kernels are timed on every so many frames of a second run.
const PROFILE_EVERY: u32 = 5;

fn main() -> Result<()> {
    let filters: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let gpu = Gpu::new()?;
    let adapter = gpu.device.adapter_info();
    println!("{} ({})\n", adapter.name, adapter.driver_info);
    for &(name, [nu, nv], variant) in CASES {
        let mut overrides = vec![format!("cloth.0.grid.vertices=[{nu},{nv}]")];
        let note = match variant {
            Variant::Plain | Variant::Sewn => "",
            Variant::Irregular => " irregular",
            Variant::SelfCollision(is_on) => {
                overrides.push(format!("cloth.0.self_collision={is_on}"));
                if is_on { " with self-collision" } else { " without self-collision" }
            }
            Variant::DeformingBall => " on a deforming mesh",
        };
        let label = if variant == Variant::Sewn { name.into() } else { format!("{name} {nu}x{nv}{note}") };
        if !filters.is_empty() && !filters.iter().any(|filter| label.contains(filter)) {
            continue;
        }
        let scene = if variant == Variant::Irregular {
            let folder = tempfile::tempdir().expect("a temporary folder");
            let obj = irregular::obj_text(&irregular::irregular_sheet([nu, nv], [1.0; 2], f64::MIN, 1));
            Scene::load(irregular::scene_on_mesh(folder.path(), name, &obj))?
        } else if variant == Variant::Sewn {
            Scene::load(name)?
        } else {
            Scene::load_with(name, &overrides)?
        };
        println!("{label}");
        let mut playback = Playback::new(&scene, &gpu.device, &gpu.queue)?;
        let ball = (variant == Variant::DeformingBall).then(|| swap_in_ball(playback.world_mut())).transpose()?;
        let mut case = Case { playback, variant, ball, frame_time: scene.frame_time(), frames: scene.frames() };
        // The first frame compiles the kernels.
        gpu.run(|encoder| case.step(encoder))?;
        time_frames(&gpu, &mut case, name == "hang")?;
        time_kernels(&gpu, &mut case)?;
    }
    Ok(())
}

struct Case {
    playback: Playback,
    variant: Variant,
    ball: Option<(ColliderId, Mesh)>,
    frame_time: f32,
    frames: u32,
}

impl Case {
    fn pose(&mut self) -> Result<()> {
        if let Some((collider, mesh)) = &self.ball {
            let phase = 6.0 * self.playback.world().time() as f32;
            let swell =
                |position: &[f32; 3]| position.map(|x| x * (1.0 + 0.08 * phase.sin() * (12.0 * position[0]).cos()));
            self.playback
                .world_mut()
                .deform_collider(*collider, &mesh.positions().iter().map(swell).collect::<Vec<_>>())?;
        }
        self.playback.pose(self.frame_time)
    }

    fn step(&mut self, encoder: &mut toile::wgpu::CommandEncoder) -> Result<()> {
        self.pose()?;
        self.playback.world_mut().step(encoder, self.frame_time)
    }

    fn rewind(&mut self, gpu: &Gpu) -> Result<()> {
        self.playback.restart()?;
        gpu.run(|encoder| self.playback.step(encoder, 0.0))
    }
}

fn swap_in_ball(world: &mut World) -> Result<(ColliderId, Mesh)> {
    let sphere = world.colliders().next().expect("the scene has a collider");
    let mut def = world.collider(sphere)?;
    let mesh = ball::ball(0.25, 47);
    def.shape = Shape::Mesh(ColliderMesh::new(&mesh)?);
    world.remove_collider(sphere)?;
    Ok((world.add_collider(&def)?, mesh))
}

fn time_frames(gpu: &Gpu, case: &mut Case, has_known_path: bool) -> Result<()> {
    case.rewind(gpu)?;
    let cloth = case.playback.world().cloths().next().expect("a scene has a cloth");
    let read = |case: &Case| {
        Result::Ok(widen(&gpu.run(|encoder| case.playback.world().read_positions(encoder, cloth))?.wait()?))
    };
    let mut run = Run { mesh: case.playback.world().mesh(cloth)?.clone(), frames: vec![read(case)?] };
    let dispatches_before = case.playback.world().workload().dispatches;
    let mut time = Duration::ZERO;
    for _ in 0..case.frames {
        let start = Instant::now();
        gpu.run(|encoder| case.step(encoder))?;
        time += start.elapsed();
        run.frames.push(read(case)?);
    }

    let statistics = gpu.run(|encoder| case.playback.world_mut().read_statistics(encoder, cloth))?.wait()?;
    let workload = case.playback.world().workload();
    let world = case.playback.world();
    let vertices: usize = world.cloths().flat_map(|cloth| world.mesh(cloth)).map(|mesh| mesh.positions().len()).sum();
    let frames = f64::from(case.frames);
    let strain = if case.variant == Variant::Sewn {
        String::new()
    } else {
        format!("; mean strain {:.4}", run.mean_strain(1..))
    };
    let path = if has_known_path { format!(", path error {:.3} m", run.path_error()) } else { String::new() };
    println!("  {:.1} ms a frame{strain}{path}", 1e3 * time.as_secs_f64() / frames);
    println!(
        "  a frame: {} substeps, {:.0} iterations, {:.0} dispatches; {} solves unconverged; {:.2} MB, {} bytes a vertex",
        workload.substeps,
        f64::from(statistics.iterations) / frames,
        (workload.dispatches - dispatches_before) as f64 / frames,
        statistics.unconverged_steps,
        workload.gpu_bytes as f64 / 1e6,
        workload.gpu_bytes / vertices as u64,
    );
    Ok(())
}

fn time_kernels(gpu: &Gpu, case: &mut Case) -> Result<()> {
    if !gpu.device.features().contains(toile::wgpu::Features::TIMESTAMP_QUERY) {
        println!("  kernels: not timed, as this adapter has no timestamps\n");
        return Ok(());
    }
    case.rewind(gpu)?;
    let mut profiles: Vec<Vec<KernelTime>> = Vec::new();
    for frame in 0..case.frames {
        if frame % PROFILE_EVERY == PROFILE_EVERY / 2 {
            case.pose()?;
            profiles.push(gpu.run(|encoder| case.playback.world_mut().profile_step(encoder, case.frame_time))?.wait()?);
        } else {
            gpu.run(|encoder| case.step(encoder))?;
        }
    }
    let describe = |kernel: &KernelTime| {
        let total: Duration =
            profiles.iter().flatten().filter(|other| other.name == kernel.name).map(|other| other.time).sum();
        format!("{} {:.2}", kernel.name, 1e3 * total.as_secs_f64() / profiles.len() as f64)
    };
    println!(
        "  kernels, ms a frame: {}\n",
        profiles[profiles.len() - 1].iter().map(describe).collect::<Vec<_>>().join(", ")
    );
    Ok(())
}
