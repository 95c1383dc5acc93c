//! A running scene, and what is known of it from read-backs that arrive a frame or two late.

use glam::Vec3;
use toile::{ClothId, Gpu, Playback, Readback, Result, Scene, Statistics, wgpu};

use super::framing::Framing;
use super::plots::Plots;
use super::pointer::Pointer;
use crate::SceneOptions;
use crate::view::{Bounds, Models};

pub struct PinMark {
    pub cloth: ClothId,
    pub vertex: u32,
    pub position: Vec3,
}

struct Survey {
    particles: Vec<Readback<Vec<[f32; 3]>>>,
    time: f64,
    cloths: Vec<ClothSurvey>,
}

type ClothSurvey = (ClothId, Readback<Vec<[f32; 3]>>, Readback<Statistics>);

pub struct Session {
    pub name: String,
    pub warnings: Vec<String>,
    pub playback: Playback,
    pub models: Models,
    pub framing: Framing,
    pub pointer: Pointer,
    pub plots: Plots,
    pub pin_marks: Vec<PinMark>,
    /// The index of the cloth whose fabric the controls show.
    pub selected: usize,
    gpu: Gpu,
    start: Vec<u8>,
    survey: Option<Survey>,
}

impl Session {
    pub fn new(gpu: &Gpu, options: &SceneOptions, scene: &Scene) -> Result<Self> {
        let mut playback = Playback::new(scene, &gpu.device, &gpu.queue)?;
        let start = gpu.run(|encoder| {
            playback.step(encoder, 0.0)?;
            Ok(playback.world_mut().read_snapshot(encoder))
        });
        let mut session = Self {
            name: options.scene.display().to_string(),
            warnings: scene.warnings().to_vec(),
            models: Models::new(&gpu.device, playback.world())?,
            playback,
            framing: Framing::default(),
            pointer: Pointer::default(),
            plots: Plots::default(),
            pin_marks: Vec::new(),
            selected: 0,
            gpu: gpu.clone(),
            start: start?.wait()?,
            survey: None,
        };
        // So that the first picture is framed.
        gpu.run(|encoder| session.keep_informed(encoder))?;
        Ok(session)
    }

    /// Back to the start, with the scene's own pins, but with the controls as they are.
    pub fn reset(&mut self) -> Result<()> {
        let world = self.playback.world_mut();
        let fabrics: Vec<_> = world
            .cloths()
            .map(|cloth| Ok((cloth, world.model(cloth)?, world.fabric(cloth)?)))
            .collect::<Result<_>>()?;
        let (air, solver, gravity) = (world.air(), world.solver(), world.gravity());
        self.gpu.run(|encoder| world.restore(encoder, &self.start))?;
        (self.pointer, self.plots, self.survey) = Default::default();
        fabrics.into_iter().try_for_each(|(cloth, model, fabric)| {
            // The default model takes any fabric.
            world
                .set_model(cloth, Default::default())
                .and(world.set_fabric(cloth, fabric))
                .and(world.set_model(cloth, model))
        })?;
        world.set_air(air).and(world.set_solver(solver)).and(world.set_gravity(gravity))
    }

    /// Takes in the last survey if it has arrived, and then asks for the next.
    pub fn keep_informed(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<()> {
        if self.survey.is_some() && self.take_in_survey()?.is_none() {
            return Ok(());
        }
        let world = self.playback.world_mut();
        let cloths: Vec<_> = world.cloths().collect();
        let ask = |cloth| Ok((cloth, world.read_positions(encoder, cloth)?, world.read_statistics(encoder, cloth)?));
        let cloths = cloths.into_iter().map(ask).collect::<Result<_>>()?;
        let particles =
            world.emitters().map(|emitter| world.read_positions(encoder, emitter)).collect::<Result<_>>()?;
        self.survey = Some(Survey { time: world.time(), cloths, particles });
        Ok(())
    }

    fn take_in_survey(&mut self) -> Result<Option<()>> {
        let Some(survey) = &mut self.survey else { return Ok(None) };
        let world = self.playback.world();
        let (mut bounds, mut marks, mut all) = (Bounds::EMPTY, Vec::new(), Vec::new());
        for (cloth, positions, statistics) in &mut survey.cloths {
            let (Some(statistics), Some(positions)) = (statistics.try_get()?, positions.try_get()?) else {
                return Ok(None);
            };
            bounds = bounds.join(Bounds::of(&positions));
            let mark = |vertex| PinMark { cloth: *cloth, vertex, position: positions[vertex as usize].into() };
            marks.extend(world.pinned_vertices(*cloth)?.into_iter().map(mark));
            all.push(statistics);
        }
        for particles in &mut survey.particles {
            let Some(positions) = particles.try_get()? else { return Ok(None) };
            bounds = bounds.join(Bounds::of(&positions));
        }
        let colliders =
            world.colliders().map(|collider| Ok(world.collider(collider)?.pose)).collect::<Result<Vec<_>>>()?;
        self.framing.take_in(bounds.with_nearby(self.models.collider_bounds().zip(colliders)));
        self.plots.add_statistics(survey.time, &all);
        self.pin_marks = marks;
        Ok(Some(()))
    }
}
