//! Free rigid bodies: alone, on colliders, with cloth, and in a host's hands.

mod host;
mod solids;
mod with_cloth;

use glam::{DVec3, Vec3};
use toile::{BodyState, ColliderId, World};

use crate::support::GPU;

const GRAVITY: f64 = 9.81;

fn state(world: &mut World, body: ColliderId) -> BodyState {
    GPU.run(|encoder| world.read_body(encoder, body)).unwrap().wait().unwrap()
}

fn first_body(world: &mut World) -> BodyState {
    state(world, world.bodies().next().unwrap())
}

fn exact(vector: [f32; 3]) -> DVec3 {
    Vec3::from(vector).as_dvec3()
}

fn run(world: &mut World, frames: u32) {
    (0..frames).for_each(|_| GPU.run(|encoder| world.step(encoder, 1.0 / 60.0)).unwrap());
}
