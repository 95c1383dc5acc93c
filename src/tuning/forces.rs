//! Tuned numbers of elements and forces: wrinkling, bending, springs, sewing and pressure.

/// The least length that buckles, in bending lengths. Fitted so that the drape coefficient is the same at 5 and 10 mm.
/// Lower, fine meshes are stiffer than coarse ones; higher, cloth shortens where it could have folded.
pub(crate) const MIN_SPAN_BY_BENDING_LENGTH: f32 = 0.58;

/// The cap on that length, as a fraction of the cloth's size, for stiff sheets that their weight does not fold. Lower, it
/// undoes the fit above; higher, stiff shells shorten under a load.
pub(crate) const MIN_SPAN_BY_SIZE: f32 = 0.0464;

/// Weight of the Jacobi sweep over the hinges' angle splits. Under 2/3 it converges on any triangle; lower is slower.
pub(crate) const HINGE_RELAXATION: f64 = 0.6;
/// Strain at which a bend spring leaves its linear law for the buckled arc's. Lower, the spring is stiffer and needs
/// more iterations; higher, cloth shortens before it buckles.
pub(crate) const BUCKLING_STRAIN: f32 = 0.02;
/// Fraction of a strain limit over which its spring stiffens. Lower, edges chatter at the limit; higher, it acts early.
pub(crate) const LIMIT_RAMP: f32 = 0.25;
/// A limit spring's least stiffness, as a multiple of its edge's. Lower, the limit gives; higher, solves are longer.
pub(crate) const LIMIT_STIFFNESS_FACTOR: f32 = 3.0;
/// |cosine| below which a triangle's corner counts as square, so that two triangles make a quad. Higher, irregular
/// meshes get shear springs; lower, slightly warped grids lose theirs.
pub(crate) const SQUARE_CORNER_COSINE: f32 = 0.2;
/// Cosine below which two edges count as a straight line, and get a bend spring. Lower, irregular meshes get none;
/// higher, bend springs resist shear.
pub(crate) const STRAIGHT_LINE_COSINE: f64 = -0.85;
/// Stiffening of a fabric's instant response per unit of `hysteresis`, bounded from its memory weights. Lower,
/// explicit integrators explode; higher, they take more substeps.
pub(crate) const HYSTERESIS_STIFFENING: f32 = 3.0;

/// Seconds in which seams close, with no weight or wind. Shorter, panels whip through each other.
pub(crate) const SEWING_TIME: f64 = 0.8;
/// Per second. The drag on open panels, which stops them within a thirtieth of a second. Lower, a panel that is pulled to
/// the shoulders flies on past them; higher, its middle lags behind its edges.
pub(crate) const SEWING_DRAG: f32 = 32.0;
/// In m⁴/s². The least bending stiffness of open panels over their density: that of card. Lower, they crumple into their
/// seams; higher, a circle skirt does not fall past the hands.
pub(crate) const SEWING_BEND_BY_DENSITY: f32 = 4.5e-3;
/// In m/s. Of stretch waves in open panels, half of cotton's. Lower, drag stretches them; higher, they cost iterations.
pub(crate) const SEWING_WAVE_SPEED: f32 = 67.0;
/// The fraction of that stiffness with which they start, since squeezed triangles turn too fast to be linearised.
/// Lower, they are slow to widen; higher, the line search cuts the first substeps short.
pub(crate) const INITIAL_SEWING_STIFFNESS: f64 = 0.003;
/// Seconds over which they stiffen. Shorter, more substeps are cut short; longer, seams stretch them out of shape.
pub(crate) const SEWING_STIFFENING_TIME: f64 = 0.3;
/// Their shear stiffness over their stretch stiffness. Lower, they shear out of shape; higher, they cannot wrap a bust.
pub(crate) const SEWING_SHEAR_FRACTION: f32 = 0.1;
/// In metres. A smaller garment gets those stiffnesses scaled down with it. Lower, a doll's is rigid; higher, a bodice
/// crumples.
pub(crate) const FULL_SEWING_SIZE: f32 = 0.4;
/// In metres. How far the half-space of a guided seam draws back at the end of sewing. Less keeps a seam open where the
/// silhouette was misjudged; more lets go of it before it has closed.
pub(crate) const SEAM_RELEASE: f64 = 0.12;
/// Seconds over which weight and wind then come on. Shorter, the garment bounces off its shoulders.
pub(crate) const WEIGHT_RAMP_TIME: f64 = 0.4;
/// Seconds over which pressure comes on. Shorter, slack cloth bursts outwards.
pub(crate) const PRESSURE_RAMP_TIME: f64 = 0.5;
/// Seconds for which a sealed cloth is filled, after its pressure has changed or its seams have closed. Shorter, it is
/// sealed before it has its full shape; longer, a load has more time to press the air out.
pub(crate) const FILLING_TIME: f64 = 0.4;
/// The mean gap that holds air in a closed piece that is pressed flat, over the root of the piece's area. Less makes a flat
/// piece too stiff for f32; more softens thin cushions.
pub(crate) const FLAT_AIR_GAP: f64 = 5e-4;
/// How many times bending's constants are rebuilt while a rest length halves. Fewer lets bending outgrow its Jacobian; more
/// costs CPU time.
pub(crate) const BENDING_REBUILDS_PER_HALVING: f32 = 8.0;
/// Per second. The drag while cloth takes on its weight or settles, which damps a swing of about half a metre critically. Lower,
/// it swings on; higher, it creeps.
pub(crate) const SETTLE_DRAG: f32 = 8.0;
