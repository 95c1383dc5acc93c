//! Triangulates a polygon, keeping its winding: as a fan where that is valid, and otherwise by ear clipping.

use glam::DVec3;

use crate::tuning::io::MIN_FAN_AREA_RATIO;

/// The limit on one face's corners, since ear clipping takes quadratic time.
pub(super) const MAX_CORNERS: usize = 20_000;

/// Returns triangles as indices into `corners`, which has at least three points.
pub(super) fn triangulate(corners: &[DVec3]) -> Vec<[usize; 3]> {
    let count = corners.len();
    let fan: Vec<_> = (1..count - 1).map(|k| [0, k, k + 1]).collect();
    let areas = fan.iter().map(|&[a, b, c]| (corners[b] - corners[a]).cross(corners[c] - corners[a]));
    let total_area: DVec3 = areas.clone().sum();
    let is_well_shaped =
        |area: DVec3| area.dot(total_area) > MIN_FAN_AREA_RATIO * total_area.length_squared() / count as f64;
    let Some(normal) = total_area.try_normalize().filter(|_| !areas.clone().all(is_well_shaped)) else { return fan };

    let (u, v) = normal.any_orthonormal_pair();
    let flat: Vec<f64> = corners.iter().flat_map(|&corner| [u, v].map(|axis| axis.dot(corner - corners[0]))).collect();
    match earcutr::earcut(&flat, &[], 2) {
        Ok(indices) if indices.len() == 3 * fan.len() => {
            let mut triangles = indices.as_chunks::<3>().0.to_vec();
            triangles.iter_mut().for_each(|triangle| triangle.sort_unstable());
            triangles
        }
        // The polygon crosses itself or repeats a corner. Mesh repair cleans up its fan.
        _ => fan,
    }
}
