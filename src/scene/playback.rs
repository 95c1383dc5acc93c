//! A scene that is running.

use super::Scene;
use super::placement::Keys;
use crate::error::{Error, Result};
use crate::{ColliderId, PinId, World};

/// A scene's [`World`], with the keys that move its pins and colliders.
#[derive(Debug)]
pub struct Playback {
    world: World,
    pins: Vec<(PinId, Keys)>,
    colliders: Vec<(ColliderId, Keys)>,
}

impl Playback {
    /// Builds a world from a scene. Its cloths and colliders are in the scene's order.
    pub fn new(scene: &Scene, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        let mut world = World::new(device, queue);
        world.set_gravity(scene.gravity)?;
        world.set_air(scene.air)?;
        world.set_solver(scene.solver)?;
        let (mut pins, mut colliders) = (Vec::new(), Vec::new());
        for cloth in &scene.cloths {
            let id = world.add_cloth(&cloth.mesh, &cloth.def).map_err(|error| cloth.place.error(error))?;
            if let Some(mesh) = &cloth.render_mesh {
                world.add_render_mesh(id, mesh).map_err(|error| cloth.place.error(error))?;
            }
            for (pin, keys) in &cloth.pins {
                pins.push((world.add_pin(id, pin)?, keys.clone()));
            }
        }
        for collider in &scene.colliders {
            colliders.push((world.add_collider(&collider.def)?, collider.keys.clone()));
        }
        pins.retain(|(_, keys)| keys.moves());
        colliders.retain(|(_, keys)| keys.moves());
        Ok(Self { world, pins, colliders })
    }

    /// Moves pins and colliders to where their keys have them `elapsed` seconds from now, for the
    /// world's next step. [`Playback::step`] does this itself.
    pub fn pose(&mut self, elapsed: f32) -> Result<()> {
        let time = self.world.time() + self.world.solver().simulated_span(elapsed)?;
        // The host may have removed some of them.
        let unless_removed = |moved| if let Err(Error::StaleHandle(_)) = moved { Ok(()) } else { moved };
        for (pin, keys) in self.pins.iter().filter(|_| elapsed > 0.0) {
            unless_removed(self.world.move_pin(*pin, keys.pose_at(time)))?;
        }
        for (collider, keys) in &self.colliders {
            unless_removed(self.world.move_collider(*collider, keys.pose_at(time)))?;
        }
        Ok(())
    }

    /// Poses pins and colliders, then records a [`World::step`].
    pub fn step(&mut self, encoder: &mut wgpu::CommandEncoder, elapsed: f32) -> Result<()> {
        self.pose(elapsed)?;
        self.world.step(encoder, elapsed)
    }

    /// The world, to draw and read.
    pub fn world(&self) -> &World {
        &self.world
    }

    /// The world, to change while it runs. The keys follow its time, so a reset rewinds them too.
    pub fn world_mut(&mut self) -> &mut World {
        &mut self.world
    }
}
