//! Names for a mesh and its edges that hold in every release, since they come from the input's vertices.

use super::format::checksum;
use crate::mesh::{ClothMesh, RestShape};

/// That of a garment whose seams are open has every bit inverted.
pub(super) fn fingerprint(welded_mesh: &ClothMesh, is_open: bool) -> u64 {
    checksum(bytemuck::cast_slice(welded_mesh.positions())) ^ if is_open { u64::MAX } else { 0 }
}

/// Each hinge's edge as input vertices, in the direction that its tilt is measured in.
pub(super) fn hinge_edges(rest: &RestShape) -> impl Iterator<Item = [u32; 2]> {
    let input = |edge: u32| rest.input_indices[rest.triangles.as_flattened()[edge as usize] as usize];
    rest.adjacency.hinges.iter().map(move |edges| edges.map(input))
}
