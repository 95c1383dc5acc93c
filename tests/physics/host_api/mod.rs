//! What a host reads and changes while a world runs.

mod cloth_state;
mod contact;
mod failures;
mod handles;
mod start_up;

use glam::DVec3;
use toile::{Air, ClothDef, ClothId, ClothMesh, Mesh, Pose, World};

use crate::support::irregular::irregular_sheet;
use crate::support::quality::to_f64;
use crate::support::{GPU, positions};

/// An irregular sheet, half a metre square.
fn sheet() -> ClothMesh {
    let (positions, triangles) = irregular_sheet([8, 8], [0.5, 0.5], f64::MIN, 3);
    ClothMesh::new(&Mesh::new(positions, triangles).unwrap()).unwrap()
}

/// A vacuum that holds the sheet at this height.
fn world_with_sheet(height: f32) -> (World, ClothId) {
    let mut world = World::new(&GPU.device, &GPU.queue);
    world.set_air(Air::VACUUM).unwrap();
    let cloth = add_sheet(&mut world, height);
    (world, cloth)
}

fn add_sheet(world: &mut World, height: f32) -> ClothId {
    world.add_cloth(&sheet(), &ClothDef::default().with_pose(Pose::at([0.0, height, 0.0]))).unwrap()
}

fn run(world: &mut World, frames: u32) {
    (0..frames).for_each(|_| GPU.run(|encoder| world.step(encoder, 1.0 / 60.0)).unwrap());
}

fn velocities(world: &mut World, cloth: ClothId) -> Vec<DVec3> {
    to_f64(&GPU.run(|encoder| world.read_velocities(encoder, cloth)).unwrap().wait().unwrap())
}

fn mean_height(world: &World, cloth: ClothId) -> f64 {
    let all = positions(world, cloth);
    all.iter().map(|position| position.y).sum::<f64>() / all.len() as f64
}
