//! One scene, set up and timed.

use std::time::{Duration, Instant};

use toile::{ColliderId, ColliderMesh, Gpu, Mesh, Playback, Result, Scene, Shape, World};

use crate::ball;
use crate::quality::{Run, to_f64};

/// The mean cost of a frame.
pub struct Cost {
    pub milliseconds: f64,
    /// The milliseconds spent recording commands, inside `World::step`.
    pub recording: f64,
    pub substeps: u32,
    pub iterations: f64,
    pub dispatches: f64,
    pub vertices: usize,
    pub bytes: u64,
    /// The first cloth's positions.
    pub run: Run,
}

pub struct Case {
    pub playback: Playback,
    ball: Option<(ColliderId, Mesh)>,
    pub frame_time: f32,
    pub frames: u32,
}

impl Case {
    /// `has_ball` swaps the first collider for a ball of 13,000 vertices that swells and shrinks.
    pub fn new(gpu: &Gpu, scene: &Scene, has_ball: bool) -> Result<Self> {
        let mut playback = Playback::new(scene, &gpu.device, &gpu.queue)?;
        let ball = has_ball.then(|| swap_in_ball(playback.world_mut())).transpose()?;
        Ok(Self { playback, ball, frame_time: scene.frame_time(), frames: scene.frames() })
    }

    /// Times the scene from its start, after a frame that compiles the kernels.
    pub fn time(&mut self, gpu: &Gpu) -> Result<Cost> {
        gpu.run(|encoder| self.step(encoder)).and(self.rewind(gpu))?;
        self.time_onwards(gpu)
    }

    pub fn time_onwards(&mut self, gpu: &Gpu) -> Result<Cost> {
        let cloth = self.playback.world().cloths().next().expect("a scene has a cloth");
        let read =
            |world: &World| Result::Ok(to_f64(&gpu.run(|encoder| world.read_positions(encoder, cloth))?.wait()?));
        let counts = |world: &mut World| {
            let statistics = gpu.run(|encoder| world.read_statistics(encoder, cloth))?.wait()?;
            Result::Ok(f64::from(statistics.iterations))
        };
        let iterations = counts(self.playback.world_mut())?;
        let world = self.playback.world();
        let (dispatches, mesh) = (world.workload().dispatches, world.mesh(cloth)?.clone());
        let mut run = Run { mesh, frames: vec![read(world)?] };
        let (mut time, mut recording) = (Duration::ZERO, Duration::ZERO);
        for _ in 0..self.frames {
            let start = Instant::now();
            gpu.run(|encoder| self.step(encoder).map(|()| recording += start.elapsed()))?;
            time += start.elapsed();
            run.frames.push(read(self.playback.world())?);
        }
        let (world, frames) = (self.playback.world_mut(), f64::from(self.frames));
        let workload = world.workload();
        Ok(Cost {
            milliseconds: 1e3 * time.as_secs_f64() / frames,
            recording: 1e3 * recording.as_secs_f64() / frames,
            substeps: workload.substeps,
            iterations: (counts(world)? - iterations) / frames,
            dispatches: (workload.dispatches - dispatches) as f64 / frames,
            vertices: world.cloths().flat_map(|cloth| world.mesh(cloth)).map(|mesh| mesh.positions().len()).sum(),
            bytes: workload.gpu_bytes,
            run,
        })
    }

    pub fn pose(&mut self) -> Result<()> {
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

    pub fn step(&mut self, encoder: &mut toile::wgpu::CommandEncoder) -> Result<()> {
        self.pose()?;
        self.playback.world_mut().step(encoder, self.frame_time)
    }

    pub fn rewind(&mut self, gpu: &Gpu) -> Result<()> {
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
