//! A running scene, and the state that is read back from the GPU a frame or two late.

use toile::{ClothId, Gpu, Playback, Readback, Result, Statistics, wgpu};

use super::camera_controller::CameraController;
use super::pin_marker::PinMarker;
use super::plots::Plots;
use super::pointer::Pointer;
use crate::view::{Aabb, Colouring, Labels, MeshCache};

/// One batch of read-backs that are in flight.
struct PendingReadbacks {
    particles: Vec<Readback<Vec<[f32; 3]>>>,
    time: f64,
    /// By drawable, if the colouring shows any.
    labels: Vec<Labels>,
    cloths: Vec<ClothReadbacks>,
}

type ClothReadbacks = (ClothId, Readback<Vec<[f32; 3]>>, Readback<Statistics>);

pub struct Session {
    pub name: String,
    pub warnings: Vec<String>,
    /// How many frames have been simulated since the start.
    pub frames: u32,
    pub playback: Playback,
    pub meshes: MeshCache,
    pub camera_controller: CameraController,
    pub pointer: Pointer,
    pub plots: Plots,
    pub pin_markers: Vec<PinMarker>,
    /// The index of the cloth whose fabric the controls show.
    pub selected: usize,
    pub gpu: Gpu,
    initial_snapshot: Vec<u8>,
    pending: Option<PendingReadbacks>,
}

impl Session {
    pub fn new(
        gpu: &Gpu,
        name: String,
        warnings: Vec<String>,
        (playback, meshes): (Playback, MeshCache),
        initial_snapshot: Vec<u8>,
    ) -> Self {
        Self {
            name,
            warnings,
            frames: 0,
            meshes,
            playback,
            camera_controller: CameraController::default(),
            pointer: Pointer::default(),
            plots: Plots::default(),
            pin_markers: Vec::new(),
            selected: 0,
            gpu: gpu.clone(),
            initial_snapshot,
            pending: None,
        }
    }

    /// Restores the initial state and the scene's own pins, but keeps the values of the controls.
    pub fn reset(&mut self) -> Result<()> {
        let world = self.playback.world_mut();
        let fabrics: Vec<_> = world
            .cloths()
            .map(|cloth| Ok((cloth, world.model(cloth)?, world.fabric(cloth)?)))
            .collect::<Result<_>>()?;
        let (air, solver, gravity) = (world.air(), world.solver(), world.gravity());
        self.gpu.submit(|encoder| world.restore(encoder, &self.initial_snapshot))?;
        (self.pointer, self.plots, self.pending, self.frames) = Default::default();
        fabrics.into_iter().try_for_each(|(cloth, model, fabric)| {
            // The default model accepts any fabric, so the fabric is set under that model.
            world
                .set_model(cloth, Default::default())
                .and(world.set_fabric(cloth, fabric))
                .and(world.set_model(cloth, model))
        })?;
        world.set_air(air).and(world.set_solver(solver)).and(world.set_gravity(gravity))
    }

    /// Uses the last batch of read-backs if it has arrived, and then requests the next batch.
    pub fn update_readbacks(&mut self, encoder: &mut wgpu::CommandEncoder, labelling: Option<Colouring>) -> Result<()> {
        if self.pending.is_some() && self.poll_readbacks()?.is_none() {
            return Ok(());
        }
        let world = self.playback.world_mut();
        let cloths: Vec<_> = world.cloths().collect();
        let request =
            |cloth| Ok((cloth, world.read_positions(encoder, cloth)?, world.read_statistics(encoder, cloth)?));
        let cloths = cloths.into_iter().map(request).collect::<Result<_>>()?;
        let particles =
            world.emitters().map(|emitter| world.read_positions(encoder, emitter)).collect::<Result<_>>()?;
        let labels = labelling.map_or(Ok(Vec::new()), |colouring| Labels::read(encoder, world, colouring))?;
        self.pending = Some(PendingReadbacks { time: world.time(), labels, cloths, particles });
        Ok(())
    }

    /// Updates the camera, plots and pin markers. Returns `None` if any read-back has not arrived.
    fn poll_readbacks(&mut self) -> Result<Option<()>> {
        let Some(pending) = &mut self.pending else { return Ok(None) };
        let world = self.playback.world();
        let (mut bounds, mut markers, mut all_statistics) = (Aabb::EMPTY, Vec::new(), Vec::new());
        for (cloth, positions, statistics) in &mut pending.cloths {
            let (Some(statistics), Some(positions)) = (statistics.try_get()?, positions.try_get()?) else {
                return Ok(None);
            };
            bounds = bounds.union(Aabb::of(&positions));
            let marker = |vertex| PinMarker { cloth: *cloth, vertex, position: positions[vertex as usize].into() };
            markers.extend(world.pinned_vertices(*cloth)?.into_iter().map(marker));
            all_statistics.push(statistics);
        }
        for particles in &mut pending.particles {
            let Some(positions) = particles.try_get()? else { return Ok(None) };
            bounds = bounds.union(Aabb::of(&positions));
        }
        for (index, (labels, count)) in pending.labels.iter_mut().zip(self.meshes.vertex_counts()).enumerate() {
            let Some(values) = labels.try_get(count)? else { return Ok(None) };
            self.meshes.upload_labels(&self.gpu.queue, index, &values);
        }
        let colliders =
            world.colliders().map(|collider| Ok(world.collider(collider)?.pose)).collect::<Result<Vec<_>>>()?;
        self.camera_controller.include(bounds.with_nearby_colliders(self.meshes.collider_bounds().zip(colliders)));
        self.plots.add_statistics(pending.time, &all_statistics);
        self.pin_markers = markers;
        Ok(Some(()))
    }
}
