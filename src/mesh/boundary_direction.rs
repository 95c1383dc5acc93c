//! The direction away from a cloth's boundary at each vertex, from the gradient of the distance to the boundary.
//! Pulling cloth in this direction slides its boundary towards a collider that has pierced it, which frees the cloth.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;

use super::adjacency::Adjacency;

/// For each vertex, the neighbour along which the distance to the boundary rises fastest, or the vertex itself
/// if the distance rises along no edge.
pub(super) fn inward_neighbours(positions: &[DVec3], adjacency: &Adjacency) -> Vec<u32> {
    let spokes = |vertex: usize| &adjacency.spokes[adjacency.spoke_range(vertex)];
    let length = |a: usize, b: u32| positions[a].distance(positions[b as usize]);
    let boundary = (0..positions.len()).filter(|&vertex| spokes(vertex).iter().any(|spoke| spoke.edge.is_none()));
    // Dijkstra's algorithm. The keys are the bits of non-negative floats, which sort as the floats do.
    let mut queue: BinaryHeap<_> = boundary.map(|vertex| Reverse((0, vertex))).collect();
    let mut distances = vec![None; positions.len()];
    while let Some(Reverse((bits, vertex))) = queue.pop() {
        if distances[vertex].is_none() {
            let distance = *distances[vertex].insert(f64::from_bits(bits));
            let unvisited =
                spokes(vertex).iter().map(|spoke| spoke.neighbour).filter(|&next| distances[next as usize].is_none());
            queue.extend(unvisited.map(|next| Reverse(((distance + length(vertex, next)).to_bits(), next as usize))));
        }
    }
    let inward_neighbour = |vertex: usize| {
        let slope = |next: u32| Some(((distances[next as usize]? - distances[vertex]?) / length(vertex, next), next));
        let rising = spokes(vertex).iter().filter_map(|spoke| slope(spoke.neighbour)).filter(|(slope, _)| *slope > 0.0);
        rising.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(vertex as u32, |(_, next)| next)
    };
    (0..positions.len()).map(inward_neighbour).collect()
}
