//! Cuts a polygon, concave or not, into triangles wound as it is.

use glam::DVec3;

/// Indices into `corners`, of which there are at least three.
pub(super) fn triangulate(corners: &[DVec3]) -> Vec<[usize; 3]> {
    let count = corners.len();
    let fan: Vec<_> = (1..count - 1).map(|k| [0, k, k + 1]).collect();
    let areas = fan.iter().map(|&[a, b, c]| (corners[b] - corners[a]).cross(corners[c] - corners[a]));
    let whole: DVec3 = areas.clone().sum();
    let is_proper = |area: DVec3| area.dot(whole) > 1e-3 * whole.length_squared() / count as f64;
    let Some(normal) = whole.try_normalize().filter(|_| !areas.clone().all(is_proper)) else { return fan };

    let (u, v) = normal.any_orthonormal_pair();
    let flat: Vec<f64> = corners.iter().flat_map(|&corner| [u, v].map(|axis| axis.dot(corner - corners[0]))).collect();
    match earcutr::earcut(&flat, &[], 2) {
        Ok(indices) if indices.len() == 3 * fan.len() => {
            let mut triangles = indices.as_chunks::<3>().0.to_vec();
            triangles.iter_mut().for_each(|triangle| triangle.sort_unstable());
            triangles
        }
        // It crosses or repeats itself; mesh repair deals with what a fan makes of that.
        _ => fan,
    }
}
