//! One scene, set up and timed.

use std::time::{Duration, Instant};

use toile::{ColliderId, Gpu, Mesh, Playback, Result, Scene, World};

use crate::colliders::Replacement;
use crate::quality::{Run, to_f64};

/// The mean cost of a frame.
pub struct Cost {
    pub milliseconds: f64,
    /// The milliseconds spent recording commands, inside `World::step`.
    pub recording: f64,
    pub substeps: u32,
    pub iterations: f64,
    pub dispatches: f64,
    /// The fraction of the first cloth's substeps that did not converge.
    pub unconverged: f64,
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
    pub fn new(gpu: &Gpu, scene: &Scene, replacement: Option<Replacement>) -> Result<Self> {
        let mut playback = Playback::new(scene, &gpu.device, &gpu.queue)?;
        let replaced = replacement.map(|replacement| replacement.apply(playback.world_mut())).transpose()?;
        let ball = replaced.filter(|_| matches!(replacement, Some(Replacement::SwellingBall(_))));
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
            Result::Ok([statistics.iterations, statistics.unconverged_steps].map(f64::from))
        };
        let before = counts(self.playback.world_mut())?;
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
        let (workload, after) = (world.workload(), counts(world)?);
        Ok(Cost {
            milliseconds: 1e3 * time.as_secs_f64() / frames,
            recording: 1e3 * recording.as_secs_f64() / frames,
            substeps: workload.substeps,
            iterations: (after[0] - before[0]) / frames,
            unconverged: (after[1] - before[1]) / frames / f64::from(workload.substeps.max(1)),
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
