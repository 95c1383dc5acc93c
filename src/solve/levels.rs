//! The constant part of the multilevel preconditioner.

use super::layout::{CLUSTER_VERTICES, Node};
use crate::mesh::RestShape;

/// A cloth's nodes, clusters first. A node's stiffness is its children's, times the share of their
/// outward edges that also leave it: close to the Galerkin product, with no coarse matrix to build.
pub(super) fn nodes(rest: &RestShape) -> Vec<Node> {
    let adjacency = &rest.adjacency;
    let vertex_count = rest.positions.len();
    let mut nodes = Vec::new();
    let (mut child_size, mut size) = (1, CLUSTER_VERTICES as usize);
    loop {
        for node in 0..vertex_count.div_ceil(size) {
            let (mut leave_child, mut leave_node) = (0_u32, 0_u32);
            for vertex in node * size..vertex_count.min((node + 1) * size) {
                for spoke in &adjacency.spokes[adjacency.spoke_range(vertex)] {
                    let differing = spoke.neighbour as usize ^ vertex;
                    leave_child += u32::from(differing >= child_size);
                    leave_node += u32::from(differing >= size);
                }
            }
            nodes.push(Node { cut_share: leave_node as f32 / leave_child.max(1) as f32, ..Node::default() });
        }
        if size >= vertex_count {
            return nodes;
        }
        (child_size, size) = (size, 4 * size);
    }
}
