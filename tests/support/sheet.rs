//! A world with one square metre of cotton, of 10×10 vertices, built through the API.

use glam::DVec3;
use toile::{Air, ClothDef, ClothId, ClothMesh, Mesh, PinDef, PinId, World};

use super::quality::Run;
use super::{GPU, positions};

pub struct Sheet {
    pub world: World,
    pub cloth: ClothId,
    pub pin: PinId,
}

impl Sheet {
    fn new(def: &ClothDef) -> Self {
        let mut world = World::new(&GPU.device, &GPU.queue);
        let cloth = world.add_cloth(&ClothMesh::new(&Mesh::grid([10, 10], [1.0, 1.0]).unwrap()).unwrap(), def).unwrap();
        let pin = world.add_pin(cloth, &PinDef::new([0, 9])).unwrap();
        Self { world, cloth, pin }
    }

    /// A level sheet, held at two corners.
    pub fn hung() -> Self {
        Self::new(&ClothDef::default())
    }

    /// A sheet with no pin, gravity or air.
    pub fn free(velocity: [f32; 3], angular_velocity: [f32; 3]) -> Self {
        let mut def = ClothDef::default();
        (def.velocity, def.angular_velocity) = (velocity, angular_velocity);
        let mut sheet = Self::new(&def);
        let world = &mut sheet.world;
        world.remove_pin(sheet.pin).and(world.set_gravity([0.0; 3])).and(world.set_air(Air::VACUUM)).unwrap();
        sheet
    }

    pub fn step(&mut self, elapsed: f32) {
        GPU.run(|encoder| self.world.step(encoder, elapsed)).unwrap();
    }

    pub fn run(&mut self, frames: u32) {
        (0..frames).for_each(|_| self.step(1.0 / 60.0));
    }

    pub fn positions(&self) -> Vec<DVec3> {
        positions(&self.world, self.cloth)
    }

    pub fn centre(&self) -> DVec3 {
        Run { mesh: self.world.mesh(self.cloth).unwrap().clone(), frames: vec![self.positions()] }.centre(0)
    }
}
