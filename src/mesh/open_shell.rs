//! Gives the open components of a collider an outside and walls, so that they can be inset as a solid is.

use std::collections::HashSet;

use glam::DVec3;

use super::closest_point::{TriangleBvh, barycentric_point};
use super::normals::vertex_normals;
use super::union_find::UnionFind;
use super::winding::orient_outwards;
use crate::tuning::mesh::{INSET_FACING_COSINE, INSET_MAX_BEHIND};

/// The faces of the components that `points` see from one side, wound to face them. A point counts for its closest face, if
/// it is squarely in front of it or behind it. Less than `depth` behind, it would start between the face and its inset.
pub(super) fn facing_faces(
    positions: &[DVec3],
    mut faces: Vec<[u32; 3]>,
    points: impl Iterator<Item = DVec3>,
    depth: f64,
) -> Vec<[u32; 3]> {
    if faces.is_empty() {
        return faces;
    }
    orient_outwards(&mut faces, positions);
    let mut components = UnionFind::new(positions.len());
    faces.iter().for_each(|face| face.iter().for_each(|&corner| components.union(face[0], corner)));
    // By component and side, the front first: the points' count, and the nearest one's distance.
    let mut sides = vec![[(0.0, f64::INFINITY); 2]; positions.len()];
    let bvh = TriangleBvh::new(positions, &faces);
    for point in points {
        let closest = bvh.closest_point(point);
        let face = faces[closest.triangle];
        let [a, b, c] = face.map(|vertex| positions[vertex as usize]);
        let offset = point - barycentric_point([a, b, c], closest.barycentric);
        let cosine = offset.normalize_or_zero().dot((b - a).cross(c - a).normalize_or_zero());
        if cosine.abs() > INSET_FACING_COSINE {
            let (count, nearest) = &mut sides[components.find(face[0]) as usize][usize::from(cosine < 0.0)];
            (*count, *nearest) = (*count + 1.0, nearest.min(closest.distance));
        }
    }
    let is_outside = |(count, _): (f64, f64), (behind, nearest): (f64, f64)| {
        behind < INSET_MAX_BEHIND * count && nearest > 2.0 * depth
    };
    let facing = faces.into_iter().filter_map(|[a, b, c]| {
        let [front, back] = sides[components.find(a) as usize];
        is_outside(front, back).then_some([a, b, c]).or(is_outside(back, front).then_some([a, c, b]))
    });
    facing.collect()
}

/// The positions and faces, with a wall of this `height` behind each border edge.
pub(super) fn with_walls(positions: &[DVec3], mut faces: Vec<[u32; 3]>, height: f64) -> (Vec<DVec3>, Vec<[u32; 3]>) {
    let edges: Vec<_> = faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    let known: HashSet<_> = edges.iter().copied().collect();
    let (normals, count) = (vertex_normals(positions, faces.iter().copied()), positions.len() as u32);
    for [a, b] in edges.into_iter().filter(|&[a, b]| !known.contains(&[b, a])) {
        faces.extend([[b, a, count + a], [b, count + a, count + b]]);
    }
    let feet = positions.iter().zip(normals).map(|(&position, normal)| position - height * normal.normalize_or_zero());
    (positions.iter().copied().chain(feet).collect(), faces)
}
