//! The constant part of the multilevel preconditioner.

use crate::compute::layout::{Aggregate, CLUSTER_VERTICES, GALERKIN_LEVELS};
use crate::mesh::RestShape;

/// A cloth's aggregates, clusters first. On the lowest levels an aggregate's stiffness is the Galerkin product. Above
/// them it is the children's, times the fraction of their outward edges that also leave the aggregate. That estimate
/// serves on all levels of a rope or a jelly, whose springs have no blocks to sum.
pub(crate) fn aggregates(rest: &RestShape) -> Vec<Aggregate> {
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
    let mut aggregates = Vec::new();
    let (mut child_size, mut size) = (1, CLUSTER_VERTICES);
    loop {
        // For each aggregate: the edges that leave a child, and the edges that leave the aggregate.
        let mut leaving = vec![[0_u32; 2]; vertex_count.div_ceil(size as usize)];
        for &[vertex, neighbour] in &edges {
            let counts = &mut leaving[(vertex / size) as usize];
            counts[0] += u32::from(vertex ^ neighbour >= child_size);
            counts[1] += u32::from(vertex ^ neighbour >= size);
        }
        let fractions = leaving.iter().map(|&[child, parent]| parent as f32 / child.max(1) as f32);
        let is_galerkin = (rest.mass_spring.is_none() && size < CLUSTER_VERTICES << (2 * GALERKIN_LEVELS)).into();
        aggregates.extend(fractions.map(|cut_fraction| Aggregate {
            cut_fraction,
            is_galerkin,
            ..Aggregate::default()
        }));
        if size as usize >= vertex_count {
            return aggregates;
        }
        (child_size, size) = (size, 4 * size);
    }
}
