//! Closest-point and intersection queries on a set of triangles, with a binary BVH on the CPU.

use glam::DVec3;

use super::aabb::aabb;
use super::spatial_order::patch_order;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ClosestPoint {
    pub triangle: usize,
    /// The weights of the triangle's corners.
    pub barycentric: DVec3,
    pub distance: f64,
}

#[derive(Clone)]
pub(crate) struct TriangleBvh {
    corners: Vec<[DVec3; 3]>,
    /// The triangle of each leaf.
    order: Vec<u32>,
    /// Bounding boxes by level, from the leaves to the root. Node i encloses nodes 2i and 2i + 1 of the level below.
    levels: Vec<Vec<[DVec3; 2]>>,
}

impl TriangleBvh {
    /// Builds the hierarchy. `triangles` must not be empty.
    pub fn new(positions: &[DVec3], triangles: &[[u32; 3]]) -> Self {
        let corners: Vec<_> =
            triangles.iter().map(|triangle| triangle.map(|vertex| positions[vertex as usize])).collect();
        let order = patch_order(corners.iter().map(|[a, b, c]| a + b + c));
        let mut levels = vec![order.iter().map(|&triangle| aabb(corners[triangle as usize])).collect::<Vec<_>>()];
        while let Some(below) = levels.last().filter(|level| level.len() > 1) {
            levels.push(below.chunks(2).map(|pair| aabb(pair.as_flattened().iter().copied())).collect());
        }
        Self { corners, order, levels }
    }

    #[cfg(feature = "scene")]
    pub fn corners(&self) -> &[[DVec3; 3]] {
        &self.corners
    }

    /// Whether an edge of either set passes through a triangle of the other.
    #[cfg(feature = "scene")]
    pub fn intersects(&self, other: &Self) -> bool {
        let mut stack = vec![[(self.levels.len() - 1, 0), (other.levels.len() - 1, 0)]];
        while let Some([own, theirs]) = stack.pop() {
            let boxes = self.levels[own.0].get(own.1).zip(other.levels[theirs.0].get(theirs.1));
            if !boxes.is_some_and(|(a, b)| a[0].cmple(b[1]).all() && b[0].cmple(a[1]).all()) {
                continue;
            }
            let children = |(level, node): (usize, usize)| [0, 1].map(|child| (level - 1, 2 * node + child));
            if own.0 > theirs.0 {
                stack.extend(children(own).map(|own| [own, theirs]));
            } else if theirs.0 > 0 {
                stack.extend(children(theirs).map(|theirs| [own, theirs]));
            } else {
                let (a, b) = (self.corners[self.order[own.1] as usize], other.corners[other.order[theirs.1] as usize]);
                if (0..3).any(|k| pierces([a[k], a[(k + 1) % 3]], b) || pierces([b[k], b[(k + 1) % 3]], a)) {
                    return true;
                }
            }
        }
        false
    }

    #[cfg(feature = "scene")]
    pub fn is_pierced_by(&self, [start, end]: [DVec3; 2]) -> bool {
        self.intersects(&Self::new(&[start, end], &[[0, 1, 1]]))
    }

    pub fn closest_point(&self, point: DVec3) -> ClosestPoint {
        let mut best = ClosestPoint { triangle: 0, barycentric: DVec3::X, distance: f64::INFINITY };
        let mut stack = vec![(self.levels.len() - 1, 0)];
        let distance_to_node = |(level, node): (usize, usize)| {
            self.levels[level].get(node).map_or(f64::INFINITY, |&[min, max]| point.clamp(min, max).distance(point))
        };
        while let Some((level, node)) = stack.pop() {
            if distance_to_node((level, node)) >= best.distance {
                continue;
            }
            if level > 0 {
                let [a, b] = [0, 1].map(|child| (level - 1, 2 * node + child));
                stack.extend(if distance_to_node(a) < distance_to_node(b) { [b, a] } else { [a, b] });
                continue;
            }
            let triangle = self.order[node] as usize;
            let barycentric = closest_barycentric(self.corners[triangle], point);
            let distance = barycentric_point(self.corners[triangle], barycentric).distance(point);
            if distance < best.distance {
                best = ClosestPoint { triangle, barycentric, distance };
            }
        }
        best
    }
}

/// Whether a segment passes through a triangle's interior.
#[cfg(feature = "scene")]
fn pierces([start, end]: [DVec3; 2], [a, b, c]: [DVec3; 3]) -> bool {
    let normal = (b - a).cross(c - a);
    let sides = DVec3::from([(a, b), (b, c), (c, a)].map(|(u, v)| (u - start).cross(v - start).dot(end - start)));
    normal.dot(start - a) * normal.dot(end - a) < 0.0 && (sides.min_element() > 0.0 || sides.max_element() < 0.0)
}

/// Interpolates three corner values with barycentric coordinates.
pub(crate) fn barycentric_point([a, b, c]: [DVec3; 3], barycentric: DVec3) -> DVec3 {
    a * barycentric.x + b * barycentric.y + c * barycentric.z
}

/// The barycentric coordinates of the triangle's closest point to `point`.
pub(super) fn closest_barycentric(corners: [DVec3; 3], point: DVec3) -> DVec3 {
    let [a, b, c] = corners.map(|corner| corner - point);
    let normal = (b - a).cross(c - a);
    let areas = DVec3::from([b.cross(c), c.cross(a), a.cross(b)].map(|area| area.dot(normal)));
    if areas.min_element() > 0.0 {
        return areas / areas.element_sum();
    }
    let on_edges = [0, 1, 2].map(|k| {
        let edge = corners[(k + 1) % 3] - corners[k];
        let along = (point - corners[k]).dot(edge) / edge.length_squared().max(f64::MIN_POSITIVE);
        DVec3::AXES[k].lerp(DVec3::AXES[(k + 1) % 3], along.clamp(0.0, 1.0))
    });
    let distance = |&barycentric: &DVec3| barycentric_point([a, b, c], barycentric).length_squared();
    on_edges.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(DVec3::X)
}
