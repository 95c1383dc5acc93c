//! One case, set up and timed.

use std::time::{Duration, Instant};

use toile::{ColliderId, Gpu, Mesh, Playback, Result, Scene, wgpu};

use super::cases::{Case, Variant};
use super::colliders::Replacement;
use super::quality::{Run, to_f64};
use super::timestamps::FrameTimer;
use crate::compilation::compile_with_progress;
use crate::failure::Outcome;
use crate::report::{Cost, Report};
use crate::rest::RestDetector;

/// The frames that are run again, to see that they repeat bit for bit.
const REPEATED_FRAMES: usize = 24;

pub struct Measurement {
    /// A bake's report, with `recording_ms_per_frame` and `gpu_ms_per_frame`.
    pub report: Report,
    /// The first cloth's positions.
    pub run: Run,
    pub repeats: bool,
}

pub struct Runner {
    pub playback: Playback,
    pub scene: Scene,
    gpu: Gpu,
    swelling_ball: Option<(ColliderId, Mesh)>,
    /// Whether the scene runs once before it is timed.
    has_lead_in: bool,
    started: Instant,
}

impl Runner {
    pub fn new(gpu: &Gpu, case: Case) -> Result<Self> {
        let (started, scene) = (Instant::now(), case.load()?);
        let mut playback = Playback::unsettled(&scene, &gpu.device, &gpu.queue)?;
        let mut swelling_ball = None;
        if let Variant::On(replacement) = case.variant {
            let replaced = replacement.apply(playback.world_mut())?;
            swelling_ball = matches!(replacement, Replacement::SwellingBall(_)).then_some(replaced);
        }
        compile_with_progress(gpu, playback.world().warm_up_as_is(), || false)?;
        let has_lead_in = matches!(case.variant, Variant::Lying(_));
        Ok(Self { playback, scene, gpu: gpu.clone(), swelling_ball, has_lead_in, started })
    }

    /// Goes to the first frame that is timed.
    pub fn rewind(&mut self) -> Result<()> {
        let gpu = self.gpu.clone();
        self.playback.restart().and_then(|()| gpu.run(|encoder| self.playback.step(encoder, 0.0)))?;
        (0..self.scene.frames() * u32::from(self.has_lead_in)).try_for_each(|_| gpu.run(|encoder| self.step(encoder)))
    }

    pub fn measure(&mut self) -> Outcome<Measurement> {
        self.rewind()?;
        let (gpu, timer) = (self.gpu.clone(), FrameTimer::new(&self.gpu));
        let mut cost = Cost::begin(&gpu, self.playback.world_mut(), self.started.elapsed())?;
        let (mut recording, mut on_device) = (Duration::ZERO, timer.as_ref().map(|_| Duration::ZERO));
        let mut frames = vec![self.positions()?];
        let mut rest = RestDetector::default();
        for _ in 0..self.scene.frames() {
            let start = Instant::now();
            let mut encoder = gpu.device.create_command_encoder(&Default::default());
            timer.iter().for_each(|timer| timer.begin(&mut encoder));
            self.step(&mut encoder)?;
            timer.iter().for_each(|timer| timer.end(&mut encoder));
            // wgpu does most of its work for a command buffer here.
            let commands = encoder.finish();
            recording += start.elapsed();
            gpu.queue.submit([commands]);
            gpu.run(|_| Ok(()))?;
            cost.add_frame(start.elapsed());
            on_device = timer.as_ref().and_then(FrameTimer::take).zip(on_device).map(|(frame, total)| total + frame);
            frames.push(self.positions()?);
            rest.observe(&gpu, self.playback.world_mut())?;
        }
        cost.is_at_rest = rest.is_at_rest();
        let mut report = Report::new(&gpu, &self.scene, self.playback.world_mut(), &cost)?;
        let per_frame = |total: Duration| 1e3 * total.as_secs_f64() / f64::from(cost.frames);
        report.json["recording_ms_per_frame"] = per_frame(recording).into();
        report.json["gpu_ms_per_frame"] = on_device.map(per_frame).into();

        self.rewind()?;
        let repeated = REPEATED_FRAMES.min(frames.len() / 3);
        (0..repeated).try_for_each(|_| gpu.run(|encoder| self.step(encoder)))?;
        let repeats = self.positions()? == frames[repeated];
        let world = self.playback.world();
        let mesh = world.mesh(world.cloths().next().expect("a scene has a cloth"))?.clone();
        Ok(Measurement { report, run: Run { mesh, frames }, repeats })
    }

    fn positions(&self) -> Result<Vec<glam::DVec3>> {
        let world = self.playback.world();
        let cloth = world.cloths().next().expect("a scene has a cloth");
        Ok(to_f64(&self.gpu.run(|encoder| world.read_positions(encoder, cloth))?.wait()?))
    }

    pub fn pose(&mut self) -> Result<()> {
        if let Some((collider, mesh)) = &self.swelling_ball {
            let phase = 6.0 * self.playback.world().time() as f32;
            let swell =
                |position: &[f32; 3]| position.map(|x| x * (1.0 + 0.08 * phase.sin() * (12.0 * position[0]).cos()));
            self.playback
                .world_mut()
                .deform_collider(*collider, &mesh.positions().iter().map(swell).collect::<Vec<_>>())?;
        }
        self.playback.pose(self.scene.frame_time())
    }

    pub fn step(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<()> {
        self.pose()?;
        self.playback.world_mut().step(encoder, self.scene.frame_time())
    }
}
