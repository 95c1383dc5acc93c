//! Orders vertices so that every aligned run of 2ⁿ of them is a compact patch. That gives
//! cache locality, and makes the multilevel preconditioner's aggregates plain ranges.

use glam::DVec3;

use super::aabb;
use super::weld::UnionFind;

/// The vertices that the triangles use, in their new order. Separate pieces follow each other.
pub(super) fn locality_order(triangles: &[[u32; 3]], positions: &[DVec3]) -> Vec<u32> {
    let mut pieces = UnionFind::new(positions.len());
    let mut used = vec![false; positions.len()];
    for triangle in triangles {
        for &vertex in triangle {
            used[vertex as usize] = true;
            pieces.union(triangle[0], vertex);
        }
    }
    let used = (0..positions.len() as u32).filter(|&vertex| used[vertex as usize]);
    let mut points: Vec<_> =
        used.map(|vertex| Point { piece: pieces.find(vertex), position: positions[vertex as usize], vertex }).collect();
    bisect(&mut points);
    points.iter().map(|point| point.vertex).collect()
}

/// The indices of any points, in the same kind of order.
pub(super) fn patch_order(positions: impl Iterator<Item = DVec3>) -> Vec<u32> {
    let mut points: Vec<_> =
        positions.zip(0..).map(|(position, vertex)| Point { piece: 0, position, vertex }).collect();
    bisect(&mut points);
    points.iter().map(|point| point.vertex).collect()
}

struct Point {
    piece: u32,
    position: DVec3,
    vertex: u32,
}

fn bisect(points: &mut [Point]) {
    if points.len() < 2 {
        return;
    }
    let [low, high] = aabb(points.iter().map(|point| point.position));
    let longest = (high - low).max_position();
    let key = |point: &Point| (point.piece, [0, 1, 2].map(|turn| point.position[(longest + turn) % 3]), point.vertex);
    let middle = points.len().next_power_of_two() / 2;
    points.select_nth_unstable_by(middle, |a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    let (before, after) = points.split_at_mut(middle);
    bisect(before);
    bisect(after);
}
