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

/// Segments in a full turn of a circular edge, whose radius is then right to 0.03 %. Fewer show as corners on a circle
/// skirt's hem; more slow the intersection test.
pub(crate) const ARC_SEGMENTS: f64 = 128.0;

/// A seam's side is gathered by its rest length once its partner is shorter than this fraction of it. Less than that is
/// eased in by wrinkles. Lower makes the longer side stretch the shorter; higher leaves a gather no push to fold it.
pub(crate) const GATHER_EASE: f64 = 0.95;

/// The distance from a gathered seam over which the rest length returns to the panel's, in edge lengths. Lower makes
/// the mesh zigzag; higher takes the fullness out of a narrow ruffle.
pub(crate) const GATHER_WIDTH: f64 = 2.5;

/// The gap between overlapping panels, and the step by which a panel moves out of an intersection, in edge lengths.
/// Lower takes more rounds, and lets layers touch as they wrinkle; higher lengthens the seams' way.
pub(crate) const ARRANGEMENT_STEP: f64 = 0.4;

/// The angle by which a hanging panel swings out of its neighbours in a round, in radians. Lower takes more rounds; higher
/// overshoots towards the arms.
pub(crate) const ARRANGEMENT_TILT: f64 = 0.04;

/// The limit on those rounds. Lower leaves deep intersections to the simulation; higher lets a panel that cannot get
/// clear travel far.
pub(crate) const ARRANGEMENT_ROUNDS: u32 = 30;

/// Parallel panels within this fraction of `ARRANGEMENT_STEP` lie in one plane. Lower lets them start in contact; higher
/// moves panels that were placed apart on purpose, or that only adjoin.
pub(crate) const MIN_PANEL_GAP: f64 = 0.05;

/// Normals with a greater cosine are parallel: 0.8°. Lower takes a wrapped panel for a flat one; higher is lost in rounding.
pub(crate) const PARALLEL_PANEL_COSINE: f64 = 0.9999;

/// A boundary vertex this near another panel is drawn back by as much, in edge lengths: about a fabric's thickness.
/// Lower starts panels in contact; higher shows as a gap.
pub(crate) const TOUCHING_DISTANCE: f64 = 0.08;

/// The most that a vertex is drawn back, as a fraction of the way to its triangles' centroids. Lower leaves small
/// triangles touching; higher crushes them.
pub(crate) const MAX_INSET_FRACTION: f64 = 0.4;

/// The seconds by which a garment is sewn later than the one under it. Shorter, its seams close on panels that are still
/// open; longer only costs frames.
pub(crate) const LAYER_DELAY: f64 = 0.5;

/// The ratio of a seam's lengths over which it is reported. Gathers are seldom fuller. Lower reports ruffles; higher
/// misses seams to the wrong edge.
pub(crate) const MAX_LIKELY_GATHER: f64 = 2.5;

/// The length in metres from which a seam's ratio and direction are judged. Lower reports the small pieces of split
/// edges; higher misses shoulders and cuffs.
pub(crate) const MIN_TELLING_SEAM: f64 = 0.1;

/// A seam whose sides run against each other as placed, by this cosine, is twisted. Lower misses slanted seams; higher
/// reports sleeves and collars, which are placed at an angle.
pub(crate) const TWISTED_SEAM_COSINE: f64 = -0.7;

/// The spacing of the rays that find a body's silhouette, in metres. Lower takes more rays; higher misses the gap between
/// the legs.
pub(crate) const SILHOUETTE_STEP: f64 = 0.01;

/// How far into a panel those rays look, in metres. Lower sees too little of a trunk to tell it from an arm; higher only
/// costs time.
pub(crate) const SILHOUETTE_REACH: f64 = 0.3;

/// The most that a seam is moved out to the silhouette, in metres: about an arm's thickness. Lower lets sleeves that are
/// placed low close under the arm; higher pulls an inseam round the other leg.
pub(crate) const MAX_SEAM_LIFT: f64 = 0.13;

/// A seam is level if the direction out of its panel rises by more than this sine: 25°. Lower takes a flared side seam for
/// a shoulder; higher misses the top of a steep sleeve.
pub(crate) const LEVEL_SEAM_SINE: f64 = 0.42;

/// Panels whose seam has more than this opposition are a front and a back. Lower guides the seams between gores; higher
/// misses panels that are placed at a slant.
pub(crate) const MIN_ROUND_OPPOSITION: f32 = 0.75;

/// The directions from level to straight down in which an inseam looks for the gap between the legs. Fewer miss a narrow
/// gap; more take more rays.
pub(crate) const CROTCH_DIRECTIONS: u32 = 8;

/// A skirt whose hem is more than this many times its waist is laid out as a trapezoid. Lower distorts slim skirts for
/// nothing; higher lets godets and tiers tangle.
pub(crate) const MIN_FULL_SKIRT_RATIO: f64 = 1.8;

/// The slope of that trapezoid's sides. Lower squeezes the hem further; higher reaches the hands.
pub(crate) const SKIRT_LAYOUT_FLARE: f64 = 0.35;

/// The floor on a cotangent weight in that layout. Lower gives obtuse triangles almost no area; higher ignores the mesh's shape.
pub(crate) const MIN_TUTTE_WEIGHT: f64 = 0.05;

/// The relative residual at which that layout is solved. Lower costs iterations; higher may leave thin triangles inverted.
pub(crate) const TUTTE_TOLERANCE: f64 = 1e-8;

/// A panel whose centroid is within this many metres of the garment's middle belongs to the trunk. Lower takes a lopsided
/// waistband for a sleeve; higher takes a short sleeve for the trunk.
pub(crate) const MAX_TRUNK_OFFSET: f64 = 0.08;

/// The fractions of the way to level by which a sleeve's upper and lower seams are lifted in turn, until its layout is
/// valid and clear of the trunk. The lower goes last, since it must close under the arm.
pub(crate) const SLEEVE_LAYOUT_LIFTS: [[f64; 2]; 7] =
    [[0.0, 0.0], [0.25, 0.0], [0.5, 0.0], [1.0, 0.0], [0.5, 0.25], [1.0, 0.5], [1.0, 1.0]];

/// In degrees from the direction out of its panel: where a seam inside the silhouette looks for the nearest way out.
/// Narrower sends a shoulder seam up the neck; wider lets it leave on the wrong side of a limb.
pub(crate) const EXIT_ANGLES: [f64; 5] = [0.0, -20.0, 20.0, -40.0, 40.0];

/// The weight of a limb's distance from a seam, against the length over which the panel covers it. Lower gives a narrow
/// cuff to the trunk; higher gives a wide bodice to the arm.
pub(crate) const LIMB_DISTANCE_WEIGHT: f64 = 0.25;

/// A side seam this near an arm is kept from it, in metres: about as far as a bodice rises while it is sewn. Lower lets the
/// seam rise onto the arm; higher buckles wide shirts for nothing.
pub(crate) const ARM_CLEARANCE: f64 = 0.1;

/// How far from the trunk to the arm that seam may be. Lower presses it on the trunk; higher leaves the sleeve no room.
pub(crate) const SIDE_SEAM_FRACTION: f64 = 0.4;

/// The most that a bodice is narrowed, as a fraction of its width. Under a half, where its sides would be crushed flat.
/// Lower leaves its seams over the arms; higher makes slivers.
pub(crate) const MAX_NARROWING: f64 = 0.35;

/// How far its sides curl back, for each metre that they move in. Lower lets them buckle outwards; higher meets the arms.
pub(crate) const NARROWING_CURL: f64 = 1.5;
