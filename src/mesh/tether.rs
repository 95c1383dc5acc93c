//! Each vertex's nearest held vertex, and how far that is along the cloth.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DVec2, Vec2};

use super::{RestShape, next_edge, previous_edge};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tether {
    pub anchor: u32,
    /// In metres.
    pub length: f64,
}

/// None for a vertex that no path joins to a held one. Paths cut straight across triangles, since
/// along a grid's edges they would be up to 41 % too long.
pub(crate) fn tethers(rest: &RestShape, is_held: impl Fn(usize) -> bool) -> Vec<Option<Tether>> {
    let mut found = vec![None; rest.positions.len()];
    let held = (0..rest.positions.len() as u32).filter(|&vertex| is_held(vertex as usize));
    // Dijkstra's search. Positive floats are in the same order as their bits.
    let mut front: BinaryHeap<_> = held.map(|vertex| Reverse((0, vertex, vertex))).collect();
    while let Some(Reverse((bits, vertex, anchor))) = front.pop() {
        if found[vertex as usize].is_some() {
            continue;
        }
        let length = f64::from_bits(bits);
        found[vertex as usize] = Some(Tether { anchor, length });
        for edge in
            rest.adjacency.spokes[rest.adjacency.spoke_range(vertex as usize)].iter().filter_map(|spoke| spoke.edge)
        {
            let corner = |edge: u32| {
                let place = |edge: u32| rest.material_triangles[edge as usize / 3].corners[edge as usize % 3];
                (rest.triangles.as_flattened()[edge as usize], place(edge))
            };
            let [(_, own), a, b] = [edge, next_edge(edge), previous_edge(edge)].map(corner);
            for ((next, next_place), (other, other_place)) in [(a, b), (b, a)] {
                if found[next as usize].is_none() {
                    let beside = found[other as usize].filter(|beside: &Tether| beside.anchor == anchor);
                    let straight =
                        beside.and_then(|beside| across(other_place - own, next_place - own, length, beside.length));
                    let reach = straight.unwrap_or(length + f64::from(own.distance(next_place)));
                    front.push(Reverse((reach.to_bits(), next, anchor)));
                }
            }
        }
    }
    found
}

/// The distance to a triangle's tip, from the source that is so far from the ends of its base.
/// None if that line misses the base.
fn across(base: Vec2, tip: Vec2, to_start: f64, to_end: f64) -> Option<f64> {
    let (base, tip) = (base.as_dvec2(), tip.as_dvec2());
    let width = base.length();
    let tip = DVec2::new(base.dot(tip), base.perp_dot(tip).abs()) / width;
    let along = (to_start * to_start - to_end * to_end + width * width) / (2.0 * width);
    let source = DVec2::new(along, -(to_start * to_start - along * along).max(0.0).sqrt());
    let crossing = source.lerp(tip, source.y / (source.y - tip.y)).x;
    (0.0..=width).contains(&crossing).then(|| source.distance(tip))
}
