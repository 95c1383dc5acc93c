//! The way from each vertex away from the cloth's nearest border. Pulling cloth that way brings the
//! border to whatever has speared it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;

use super::Adjacency;

/// For each vertex, the neighbour that leads most steeply away from the border, or itself if none does.
pub(super) fn inward_neighbours(positions: &[DVec3], adjacency: &Adjacency) -> Vec<u32> {
    let spokes = |vertex: usize| &adjacency.spokes[adjacency.spoke_range(vertex)];
    let length = |a: usize, b: u32| positions[a].distance(positions[b as usize]);
    let border = (0..positions.len()).filter(|&vertex| spokes(vertex).iter().any(|spoke| spoke.edge.is_none()));
    // Dijkstra's search. Positive floats are in the same order as their bits.
    let mut front: BinaryHeap<_> = border.map(|vertex| Reverse((0, vertex))).collect();
    let mut distances = vec![None; positions.len()];
    while let Some(Reverse((bits, vertex))) = front.pop() {
        if distances[vertex].is_none() {
            let distance = *distances[vertex].insert(f64::from_bits(bits));
            let onward =
                spokes(vertex).iter().map(|spoke| spoke.neighbour).filter(|&next| distances[next as usize].is_none());
            front.extend(onward.map(|next| Reverse(((distance + length(vertex, next)).to_bits(), next as usize))));
        }
    }
    let inland = |vertex: usize| {
        let slope = |next: u32| Some(((distances[next as usize]? - distances[vertex]?) / length(vertex, next), next));
        let rising = spokes(vertex).iter().filter_map(|spoke| slope(spoke.neighbour)).filter(|(slope, _)| *slope > 0.0);
        rising.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(vertex as u32, |(_, next)| next)
    };
    (0..positions.len()).map(inland).collect()
}
