//! Names for a mesh and its edges that hold in every release, since they come from the input's vertices.

use super::format::checksum;
use crate::mesh::{ClothMesh, RestShape};

pub(super) fn fingerprint(mesh: &ClothMesh) -> u64 {
    checksum(bytemuck::cast_slice(mesh.positions()))
}

/// Each hinge's edge as input vertices, in the direction that its tilt is measured in.
pub(super) fn hinge_edges(rest: &RestShape) -> impl Iterator<Item = [u32; 2]> {
    let input = |edge: u32| rest.input_indices[rest.triangles.as_flattened()[edge as usize] as usize];
    rest.adjacency.hinges.iter().map(move |edges| edges.map(input))
}
