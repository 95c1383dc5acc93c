//! Tethers (long-range attachments): each vertex's nearest pinned vertex, and the geodesic distance to it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DVec2, Vec2};

use super::adjacency::{next_edge, previous_edge};
use super::rest_shape::RestShape;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tether {
    /// The nearest pinned vertex.
    pub anchor: u32,
    /// The geodesic distance to the anchor at rest, in metres.
    pub length: f64,
}

/// Each vertex's tether, or `None` if no path joins the vertex to a pinned one. Paths cut across triangles, as in
/// fast marching, because paths along a grid's edges would be up to 41 % too long.
pub(crate) fn tethers(rest: &RestShape, is_pinned: impl Fn(usize) -> bool) -> Vec<Option<Tether>> {
    let mut found = vec![None; rest.positions.len()];
    let pinned = (0..rest.positions.len() as u32).filter(|&vertex| is_pinned(vertex as usize));
    // Dijkstra's algorithm. The keys are the bits of non-negative floats, which sort as the floats do.
    let mut queue: BinaryHeap<_> = pinned.map(|vertex| Reverse((0, vertex, vertex))).collect();
    while let Some(Reverse((bits, vertex, anchor))) = queue.pop() {
        if found[vertex as usize].is_some() {
            continue;
        }
        let length = f64::from_bits(bits);
        found[vertex as usize] = Some(Tether { anchor, length });
        for edge in
            rest.adjacency.spokes[rest.adjacency.spoke_range(vertex as usize)].iter().filter_map(|spoke| spoke.edge)
        {
            let corner = |edge: u32| {
                let material_point = |edge: u32| rest.material_triangles[edge as usize / 3].corners[edge as usize % 3];
                (rest.triangles.as_flattened()[edge as usize], material_point(edge))
            };
            let [(_, origin), a, b] = [edge, next_edge(edge), previous_edge(edge)].map(corner);
            for ((next, next_point), (other, other_point)) in [(a, b), (b, a)] {
                if found[next as usize].is_none() {
                    let known = found[other as usize].filter(|known: &Tether| known.anchor == anchor);
                    let unfolded = known.and_then(|known| {
                        unfolded_distance(other_point - origin, next_point - origin, length, known.length)
                    });
                    let distance = unfolded.unwrap_or(length + f64::from(origin.distance(next_point)));
                    queue.push(Reverse((distance.to_bits(), next, anchor)));
                }
            }
        }
    }
    found
}

/// The straight distance to a triangle's tip from a source that is unfolded into the triangle's plane, `to_start` and
/// `to_end` from the ends of the base. `None` if the line from the source to the tip misses the base.
fn unfolded_distance(base: Vec2, tip: Vec2, to_start: f64, to_end: f64) -> Option<f64> {
    let (base, tip) = (base.as_dvec2(), tip.as_dvec2());
    let width = base.length();
    let tip = DVec2::new(base.dot(tip), base.perp_dot(tip).abs()) / width;
    let along = (to_start * to_start - to_end * to_end + width * width) / (2.0 * width);
    let source = DVec2::new(along, -(to_start * to_start - along * along).max(0.0).sqrt());
    let crossing = source.lerp(tip, source.y / (source.y - tip.y)).x;
    (0.0..=width).contains(&crossing).then(|| source.distance(tip))
}
