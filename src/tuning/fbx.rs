//! Tuned numbers of the FBX reader.

/// Samples a second of a curve that is not linear: a scene's default frame rate. Fewer put corners in the motion
/// between sparse keys; more take memory.
pub(crate) const SAMPLE_RATE: f64 = 60.0;

/// The most samples between two keys: about 4 s at the rate above. Fewer make a slow turn coarse; more let a few keys
/// take much memory.
pub(crate) const MAX_KEY_SEGMENTS: usize = 256;

/// A skeleton was scaled after it was bound if its sizes then and now differ by more than this fraction. Lower mistakes
/// a pose's slight squash for that; higher leaves a rest pose of another size than the clips.
pub(crate) const BIND_SCALE_TOLERANCE: f32 = 0.01;
