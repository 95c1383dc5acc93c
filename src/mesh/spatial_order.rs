//! Orders points by recursive bisection (k-d tree order), so that every aligned run of 2ⁿ points is a compact patch.
//! This gives cache locality, and makes BVH nodes and the multilevel preconditioner's aggregates plain index ranges.

use glam::DVec3;

use super::aabb::aabb;
use super::union_find::UnionFind;

/// The vertices that the triangles use, in spatial order, one connected component after another.
pub(super) fn locality_order(triangles: &[[u32; 3]], positions: &[DVec3]) -> Vec<u32> {
    let mut components = UnionFind::new(positions.len());
    let mut used = vec![false; positions.len()];
    for triangle in triangles {
        for &vertex in triangle {
            used[vertex as usize] = true;
            components.union(triangle[0], vertex);
        }
    }
    let used = (0..positions.len() as u32).filter(|&vertex| used[vertex as usize]);
    let mut points: Vec<_> = used
        .map(|vertex| Point { component: components.find(vertex), position: positions[vertex as usize], vertex })
        .collect();
    bisect(&mut points);
    points.iter().map(|point| point.vertex).collect()
}

/// The indices of unconnected points, in spatial order.
pub(super) fn patch_order(positions: impl Iterator<Item = DVec3>) -> Vec<u32> {
    let mut points: Vec<_> =
        positions.zip(0..).map(|(position, vertex)| Point { component: 0, position, vertex }).collect();
    bisect(&mut points);
    points.iter().map(|point| point.vertex).collect()
}

struct Point {
    component: u32,
    position: DVec3,
    vertex: u32,
}

/// Splits the points along the longest axis of their bounding box, at a power of two, and recurses.
fn bisect(points: &mut [Point]) {
    if points.len() < 2 {
        return;
    }
    let [min, max] = aabb(points.iter().map(|point| point.position));
    let longest = (max - min).max_position();
    let key =
        |point: &Point| (point.component, [0, 1, 2].map(|offset| point.position[(longest + offset) % 3]), point.vertex);
    let middle = points.len().next_power_of_two() / 2;
    points.select_nth_unstable_by(middle, |a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    let (before, after) = points.split_at_mut(middle);
    bisect(before);
    bisect(after);
}
