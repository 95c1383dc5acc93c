//! The constant part of the multilevel preconditioner.

use super::layout::{CLUSTER_VERTICES, Aggregate};
use crate::mesh::RestShape;

/// A cloth's nodes, clusters first. A node's stiffness is its children's, times the share of their
/// outward edges that also leave it: close to the Galerkin product, with no coarse matrix to build.
pub(super) fn nodes(rest: &RestShape) -> Vec<Aggregate> {
    let (adjacency, vertex_count) = (&rest.adjacency, rest.positions.len());
    let edges: Vec<[u32; 2]> = match &rest.mass_spring {
        Some(mass_spring) => {
            let links = mass_spring.springs.iter().filter(|link| !link.is_bending);
            links.flat_map(|link| [link.ends, [link.ends[1], link.ends[0]]]).collect()
        }
        None => {
            let spokes = |vertex: u32| adjacency.spokes[adjacency.spoke_range(vertex as usize)].iter();
            (0..vertex_count as u32).flat_map(|own| spokes(own).map(move |spoke| [own, spoke.neighbour])).collect()
        }
    };
    let mut nodes = Vec::new();
    let (mut child_size, mut size) = (1, CLUSTER_VERTICES);
    loop {
        // Those that leave a child, and those that leave the node.
        let mut leaving = vec![[0_u32; 2]; vertex_count.div_ceil(size as usize)];
        for &[vertex, neighbour] in &edges {
            let counts = &mut leaving[(vertex / size) as usize];
            counts[0] += u32::from(vertex ^ neighbour >= child_size);
            counts[1] += u32::from(vertex ^ neighbour >= size);
        }
        let shares = leaving.iter().map(|&[child, node]| node as f32 / child.max(1) as f32);
        nodes.extend(shares.map(|cut_fraction| Aggregate { cut_fraction, ..Aggregate::default() }));
        if size as usize >= vertex_count {
            return nodes;
        }
        (child_size, size) = (size, 4 * size);
    }
}
