//! Finds a mesh that models a sheet's thickness, with a layer of faces for each side.

use glam::DVec3;

use super::aabb::aabb;
use super::closest_point::TriangleBvh;
use crate::tuning::mesh::{MAX_TWO_SIDED_GAP, PARALLEL_LAYER_COSINE, TWO_SIDED_AREA, TWO_SIDED_SAMPLES};

/// The median distance between the two layers, if nearly all of the mesh's area has a parallel layer close to it.
pub(crate) fn two_sided_gap(positions: &[DVec3], triangles: &[[u32; 3]]) -> Option<f64> {
    let bvh = TriangleBvh::new(positions, Some(triangles).filter(|all| !all.is_empty())?);
    let [low, high] = aabb(positions.iter().copied());
    let reach = MAX_TWO_SIDED_GAP * low.distance(high) / 2.0;
    let centre_and_normal = |triangle: usize| {
        let [a, b, c] = triangles[triangle].map(|vertex| positions[vertex as usize]);
        ((a + b + c) / 3.0, (b - a).cross(c - a))
    };
    let (mut gaps, mut total_area, mut layered_area) = (Vec::new(), 0.0, 0.0);
    for triangle in (0..triangles.len()).step_by((triangles.len() / TWO_SIDED_SAMPLES) | 1) {
        let (centre, normal) = centre_and_normal(triangle);
        let (normal, area) = normal.normalize_and_length();
        // A point off the face is nearer to a second layer on that side than to the face itself.
        let gap = [reach, -reach].into_iter().find_map(|offset| {
            let closest = bvh.closest_point(centre + offset * normal);
            let (other_centre, other_normal) = centre_and_normal(closest.triangle);
            let shares_vertex = triangles[closest.triangle].iter().any(|vertex| triangles[triangle].contains(vertex));
            let other_normal = other_normal.normalize_or_zero();
            (!shares_vertex && normal.dot(other_normal) < -PARALLEL_LAYER_COSINE)
                .then(|| (centre - other_centre).dot(other_normal).abs())
        });
        total_area += area;
        layered_area += gap.map_or(0.0, |_| area);
        gaps.extend(gap);
    }
    gaps.sort_by(f64::total_cmp);
    gaps.get(gaps.len() / 2).copied().filter(|_| layered_area > TWO_SIDED_AREA * total_area)
}
