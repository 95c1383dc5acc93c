//! Saving a world's state, and going on from it bit for bit.

mod collider;
mod constraint;
mod emitter;
mod format;
mod method;
mod restore;
mod save;
mod skeleton;
mod wear;

use crate::mesh::{ClothMesh, RestShape};

/// Tells one mesh from another by its input vertices, which no release changes.
fn fingerprint(mesh: &ClothMesh) -> u64 {
    format::checksum(bytemuck::cast_slice(mesh.positions()))
}

/// Each hinge's edge as input vertices, in the direction that its tilt is measured in.
fn hinge_edges(rest: &RestShape) -> impl Iterator<Item = [u32; 2]> {
    let input = |edge: u32| rest.input_indices[rest.triangles.as_flattened()[edge as usize] as usize];
    rest.adjacency.hinges.iter().map(move |edges| edges.map(input))
}
