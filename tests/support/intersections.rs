//! An edge-triangle intersection test with exact predicates (Shewchuk 1997), which shares no code with the engine.

use glam::DVec3;
use robust::{Coord3D, orient3d};

/// The triangles of cloths, then those of colliders. Colliders are not tested against each other.
#[derive(Clone, Default)]
pub struct TriangleSoup {
    pub positions: Vec<DVec3>,
    pub triangles: Vec<[usize; 3]>,
    pub cloth_triangles: usize,
}

impl TriangleSoup {
    pub fn add(&mut self, positions: impl IntoIterator<Item = DVec3>, triangles: &[[u32; 3]]) {
        let first = self.positions.len();
        self.triangles.extend(triangles.iter().map(|triangle| triangle.map(|vertex| first + vertex as usize)));
        self.positions.extend(positions);
    }

    /// Counts the pairs of triangles of which one has an edge through the other.
    pub fn crossings(&self) -> usize {
        let corners = |triangle: &[usize; 3]| triangle.map(|vertex| self.positions[vertex]);
        let bound = |[a, b, c]: [DVec3; 3]| (a.min(b).min(c), a.max(b).max(c));
        let boxes: Vec<_> = self.triangles.iter().map(corners).map(bound).collect();
        // Broad phase: sweep and prune along x, within grid cells of y and z. A pair counts in its first shared cell.
        let width = 2.0 * boxes.iter().map(|(low, high)| low.distance(*high)).sum::<f64>() / boxes.len() as f64;
        let cell = |point: DVec3| [point.y, point.z].map(|coordinate| (coordinate / width).floor() as i64);
        let mut slices = std::collections::HashMap::<_, Vec<_>>::new();
        for (index, &(low, high)) in boxes.iter().enumerate() {
            let [first, last] = [low, high].map(cell);
            for slice in (first[0]..=last[0]).flat_map(|y| (first[1]..=last[1]).map(move |z| [y, z])) {
                slices.entry(slice).or_default().push((index, (low, high)));
            }
        }
        let mut count = 0;
        for (slice, mut boxes) in slices {
            boxes.sort_by(|(_, a), (_, b)| a.0.x.total_cmp(&b.0.x));
            for (rank, &(first, (low, high))) in boxes.iter().enumerate() {
                for &(second, other) in boxes[rank + 1..].iter().take_while(|(_, other)| other.0.x <= high.x) {
                    let overlap = low.cmple(other.1).all() && other.0.cmple(high).all();
                    if first.min(second) < self.cloth_triangles && overlap && cell(low.max(other.0)) == slice {
                        let [a, b] = [first, second].map(|index| corners(&self.triangles[index]));
                        count += usize::from(has_edge_through(a, b) || has_edge_through(b, a));
                    }
                }
            }
        }
        count
    }
}

/// An edge that ends on the triangle, as a neighbour's does, has a zero sign and does not count as crossing.
fn has_edge_through(edges: [DVec3; 3], [a, b, c]: [DVec3; 3]) -> bool {
    let side = |points: [DVec3; 4]| {
        let [p, q, r, s] = points.map(|point| Coord3D { x: point.x, y: point.y, z: point.z });
        orient3d(p, q, r, s).partial_cmp(&0.0).unwrap() as i32
    };
    (0..3).map(|corner| (edges[corner], edges[(corner + 1) % 3])).any(|(p, q)| {
        let orientations = || [[p, q, a, b], [p, q, b, c], [p, q, c, a]].map(side);
        side([a, b, c, p]) * side([a, b, c, q]) < 0 && !(orientations().contains(&1) && orientations().contains(&-1))
    })
}
