//! Tuned numbers of the meshing of sewing patterns.

/// Segments in a flattened Bézier edge; the error falls as their inverse square. Fewer show as corners on a finely
/// meshed curve; more slow the outline's intersection test, which is quadratic in segments.
pub(crate) const CURVE_SEGMENTS: u32 = 32;

/// Segments in a circular hole, whose radius is then right to 0.12 %. Fewer show as corners; more slow the
/// intersection test.
pub(crate) const CIRCLE_SEGMENTS: u32 = 64;

/// The fewest mesh edges round a closed seam or a curved ring: a hexagon. Fewer collapse a small hole; more give it
/// edges far shorter than the rest of the mesh.
pub(crate) const MIN_RING_SEGMENTS: usize = 6;

/// Corners on a seam's two sides are sewn to each other when within this fraction of the edge length. Just under a
/// half, where rounding would give the span between them a segment. Lower leaves very short edges; higher gathers
/// the cloth unevenly.
pub(crate) const CORNER_MATCH_DISTANCE: f64 = 0.45;

/// Intervals at which a seam's sides are compared to find the direction with the smaller gap. Fewer can misjudge
/// curved or closed sides; more only cost time.
pub(crate) const SEAM_DIRECTION_INTERVALS: u32 = 8;

/// Interior vertices keep this fraction of the edge length from a panel's boundary. Just over a half, which keeps
/// them outside the circle on a boundary edge. Lower gives slivers along the boundary; higher gives long triangles.
pub(crate) const BOUNDARY_MARGIN: f64 = 0.55;

/// The least ratio of a triangle's doubled area to the square of an edge, below which its panel is refused as too
/// narrow. Lower lets degenerate triangles through; higher refuses sharp corners.
pub(crate) const MIN_TRIANGLE_ASPECT: f64 = 1e-4;

/// Vertices in a square of one edge length, for estimating a mesh's size before it is built: 2/√3 for equilateral
/// triangles, rounded up. Lower lets meshes over the vertex limit start; higher refuses some that fit.
pub(crate) const VERTICES_PER_SQUARE: f64 = 1.2;

/// The gap between panels in texture space, in metres. Lower lets texture filtering bleed between panels; higher
/// wastes texture.
pub(crate) const TEXTURE_GAP: f64 = 0.01;

/// The shortest edge of an outline, in metres: the smallest `edge_length` that a pattern may have. Lower accepts
/// repeated points; higher refuses fine detail.
pub(crate) const MIN_EDGE_LENGTH: f64 = 1e-4;

/// A slice of a polyline drops points within this many metres of its ends. Far below `MIN_EDGE_LENGTH`. Lower leaves
/// segments of no length; higher cuts corners.
pub(crate) const SLICE_TOLERANCE: f64 = 1e-6;

/// Positions along a seam within this many metres are the same. Between `f64` rounding and `MIN_EDGE_LENGTH`. Lower
/// misses one of a corner's two edges; higher welds distinct vertices.
pub(crate) const ARC_LENGTH_TOLERANCE: f64 = 1e-7;

/// Segments whose ends are within this many metres are consecutive, and do not count as crossing. Above `f64`
/// rounding at 1 km. Lower reports corners as crossings; higher hides real ones.
pub(crate) const ENDPOINT_TOLERANCE: f64 = 1e-9;

/// Segments whose angle has a sine below this are parallel, and do not count as crossing. Lower finds crossings
/// between collinear segments by rounding; higher hides shallow ones.
pub(crate) const PARALLEL_TOLERANCE: f64 = 1e-9;
