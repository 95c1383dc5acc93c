//! Tuned numbers of the mesh readers.

/// A polygon is cut as a fan if each fan triangle's signed area exceeds this fraction of the polygon's area over
/// its corner count. Chosen well above rounding error. Lower keeps slivers at collinear corners; higher sends
/// convex polygons to ear clipping, which is slower and picks other diagonals.
pub(crate) const MIN_FAN_AREA_RATIO: f64 = 1e-3;
