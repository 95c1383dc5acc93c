//! Tuned numbers of the mesh readers.

/// A polygon is cut as a fan if each fan triangle's signed area exceeds this fraction of the polygon's area over
/// its corner count. Chosen well above rounding error. Lower keeps slivers at collinear corners; higher sends
/// convex polygons to ear clipping, which is slower and picks other diagonals.
pub(crate) const MIN_FAN_AREA_RATIO: f64 = 1e-3;

// Measured fabrics.

/// The tensions between which a stretch test's slope is taken, in N/m: 25 and 100 gf on a strip of 5 cm, inside the
/// tester's range. Lower, the slope is that of taking up slack and crimp; higher, tests do not reach it.
pub(crate) const TENSILE_LOADS: [f64; 2] = [4.903, 19.613];

/// The strain on the bias up to which a weave shears freely. Lower, the tester's noise decides the slope; higher, the
/// slope includes the start of locking.
pub(crate) const SMALL_BIAS_STRAIN: f64 = 0.05;

/// How many times stiffer shear must become to count as locking. Lower, noise gives a knit a locking angle; higher, a
/// mild stiffening is lost.
pub(crate) const MIN_LOCKING_RATIO: f64 = 1.5;

/// The clamps' distance, as a fraction of the strip's length, at which a buckling test is read: 1.5 cm of 2.08.
/// Lower, the fold is tighter than cloth hangs; higher, the strip's own curl counts for more.
pub(crate) const BUCKLED_CHORD: f64 = 0.72;

/// An edge of a GarmentCode panel that is shorter than this fraction of the mesh's edge length is collapsed. Lower leaves
/// slivers, which cost iterations; higher moves corners visibly.
pub(crate) const SHORT_PATTERN_EDGE: f64 = 0.25;
