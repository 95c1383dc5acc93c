//! Tuned numbers of the scene reader: tolerances, the floor under a bare mesh, and the thresholds of warnings.
//! The thresholds are rules of thumb, and change no simulation.

/// A vertex this far outside a selection `box` is still selected, as a fraction of the cloth's diagonal: about two
/// `f32` roundings. Lower drops vertices that lie on the box's side; higher takes in their neighbours.
pub(crate) const BOX_TOLERANCE: f64 = 2e-7;

/// A vertex within this fraction of a gradient's start gets exactly the start's value, despite `f32` rounding.
/// Lower leaves a vertex that should be fixed with a tiny max distance; higher flattens the gradient's start.
pub(crate) const GRADIENT_SNAP: f64 = 1e-5;

/// The shortest gradient, in metres. Lower divides by nearly zero; higher refuses sharp gradients.
pub(crate) const MIN_GRADIENT_LENGTH: f64 = 1e-9;

/// Vertex colours with a value above this are read as bytes. Between 1, the largest fraction, and 2, the smallest
/// byte that is no fraction. Lower misreads rounded fractions; higher misreads dark bytes.
pub(crate) const BYTE_COLOUR_THRESHOLD: f32 = 1.5;

/// The fraction of a frame by which `settle` may pass a whole number of frames without adding one. Lower adds a frame
/// by rounding; higher cuts the settling short.
pub(crate) const SETTLE_FRAME_TOLERANCE: f32 = 1e-3;

/// A bare mesh falls to y = 0 only from above this fraction of its size. Lower starts it touching the floor; higher
/// moves the floor away from meshes that were modelled just above it.
pub(crate) const MIN_DROP_HEIGHT: f64 = 0.01;

/// A bare mesh falls to y = 0 only from below this many metres: a second of free fall. Lower moves the floor more
/// often; higher spends the default two seconds in the air.
pub(crate) const MAX_DROP_HEIGHT: f64 = 5.0;

/// The gap to a floor that is not at y = 0, as a fraction of the bare mesh's size. Lower shows no fall; higher
/// delays the landing.
pub(crate) const FLOOR_GAP: f64 = 0.2;

/// The limit on `FLOOR_GAP`'s gap, in metres, so that a large mesh lands early too. The trade-off is the same.
pub(crate) const MAX_FLOOR_GAP: f64 = 1.0;

// For each threshold below, a stricter value warns about sound scenes, and a laxer one misses the mistake.

/// A cloth or character longer than this many metres was probably not modelled in metres.
pub(crate) const MAX_LIKELY_LENGTH: f64 = 6.0;

/// A cloth shorter than this many metres probably has the wrong `scale`.
pub(crate) const MIN_LIKELY_LENGTH: f64 = 1e-3;

/// A mesh collider taller than this many metres was probably not modelled in metres. Scenery is larger than cloth.
pub(crate) const MAX_LIKELY_COLLIDER_HEIGHT: f64 = 30.0;

/// A density above this many kg/m² was probably given in g/m².
pub(crate) const MAX_LIKELY_DENSITY: f32 = 20.0;

/// A bending stiffness above this many N·m was probably given in µN·m.
pub(crate) const MAX_LIKELY_BEND: f32 = 1.0;

/// A thickness above this many metres was probably given in millimetres.
pub(crate) const MAX_LIKELY_THICKNESS: f32 = 0.25;

/// The ratio of height to depth from which a bounding box counts as that of a standing body or garment.
pub(crate) const ELONGATION: f64 = 2.0;

/// An extent under this fraction of another counts as none, so that a flat sheet gets no hint about its up axis.
pub(crate) const MIN_RELATIVE_EXTENT: f64 = 0.1;

/// A model that stands on a z-up floor may reach below z = 0 by this fraction of its height.
pub(crate) const Z_UP_FLOOR_TOLERANCE: f64 = 0.05;

/// A vertex counts as inside a collider from this depth in metres, so that cloth laid on the surface does not.
pub(crate) const INSIDE_DEPTH: f32 = 1e-4;

/// A pattern that starts less than this many metres inside a character comes out by itself.
pub(crate) const MAX_HARMLESS_PENETRATION: f64 = 0.02;

/// A point is inside a body if the direction to its closest triangle has at least this cosine with the triangle's
/// normal: about 45°. At wider angles the closest point is on an edge, where one normal cannot tell the side.
pub(crate) const MIN_INWARD_COSINE: f64 = 0.7;

/// A render mesh may overhang its cloth's bounding box by this fraction of the box's diagonal.
pub(crate) const MAX_RENDER_OVERHANG: f64 = 0.25;

/// The limit on pressure × diagonal / stretch stiffness. By Laplace's law, an inflated cloth's strain is
/// proportional to that ratio.
pub(crate) const MAX_PRESSURE_LOAD: f64 = 2.0;

/// The limit on weight per area × diagonal³ / bending stiffness in the hybrid model. A linear plate's sag over its
/// length is proportional to that ratio.
pub(crate) const MAX_HYBRID_SAG: f64 = 30.0;

/// The range of a garment's size over its body's: from a cuff to a train. Narrower reports real garments; wider misses a
/// body in decimetres.
pub(crate) const GARMENT_SIZE_RATIOS: [f64; 2] = [0.1, 3.0];

/// The range of a garment's tightest girth over the body's. Narrower reports leggings and tent dresses; wider misses a
/// child's pattern on an adult.
pub(crate) const GIRTH_RATIOS: [f64; 2] = [0.75, 1.7];

/// The heights at which girths are compared: every 3 cm of a person. Fewer miss a waistband; more cost time.
pub(crate) const GIRTH_SLICES: usize = 56;

/// How many of those a garment may be placed above or below where it is worn. Fewer report a waist that is placed on the
/// hips; more compare a chest with a neck.
pub(crate) const PLACEMENT_SLICES: usize = 5;

/// How far a garment may be placed above its body's top, as a fraction of the body's size. Lower reports hoods; higher
/// misses an adult's pattern on a child.
pub(crate) const MAX_GARMENT_OVERHANG: f64 = 0.2;

/// A `near` point gets a warning when it is over this fraction of the cloth's diagonal from the nearest vertex. Lower, a
/// point that was placed by eye gets one; higher, a point that leaves out the cloth's `translate` does not.
pub(crate) const MAX_NEAR_FRACTION: f64 = 0.1;
