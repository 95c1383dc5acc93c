//! Tuned numbers of rigid bodies on the CPU.

/// The gap that a body keeps round itself, as a fraction of its bounding radius. Lower, its contacts have too little room
/// to bring it to a stop; higher, it is seen to hover.
pub(crate) const CLEARANCE_BY_SIZE: f32 = 0.005;
/// Metres: the bounds on that gap. Lower, f32 round-off closes it; higher, cloth is seen to stand off a large body.
pub(crate) const CLEARANCE_RANGE: [f32; 2] = [2e-4, 2e-3];
/// The BVH's margin round a body, in clearances. Under 1 misses contacts; higher, the narrow phase gets more pairs.
pub(crate) const MARGIN_BY_CLEARANCE: f32 = 1.5;
/// The iterations that a solve with bodies may be expected to need: a few for each of a body's six freedoms. Lower, a stack
/// is left unconverged; higher dispatches iterations for nothing.
pub(crate) const BODY_ITERATIONS: f32 = 24.0;
