//! Cloth against itself, other cloth and colliders.

mod culling;
mod dense_colliders;
mod determinism;
mod dissipation;
mod friction;
mod intersection_free;
mod mesh_colliders;
mod pinch;
mod reaction_forces;
mod recovery;
mod refinement;
mod shapes;

use toile::{ColliderDef, ColliderId, ColliderMesh, Mesh, Shape, World};

/// Swaps a scene's first collider for a changed one.
pub fn replace_collider(world: &mut World, change: impl FnOnce(&mut ColliderDef)) -> ColliderId {
    let old = world.colliders().next().unwrap();
    let mut def = world.collider(old).unwrap();
    change(&mut def);
    world.remove_collider(old).unwrap();
    world.add_collider(&def).unwrap()
}

pub fn mesh_shape(mesh: &Mesh) -> Shape {
    Shape::Mesh(ColliderMesh::new(mesh).unwrap())
}

/// An open square in the xz plane, 8 m wide, whose triangles do not line up with those of a test's cloth.
fn mesh_floor() -> Mesh {
    Mesh::grid([90, 70], [8.0, 8.0]).unwrap()
}
