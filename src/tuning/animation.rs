//! Tuned numbers of keyframes and of the mannequin.

/// A key counts as reached this many seconds early, since a sum of frame times misses a key's time by rounding.
/// Lower makes a teleport come a frame late; higher merges keys with frames that they are not on.
pub(crate) const KEY_TIME_TOLERANCE: f64 = 1e-6;

/// The grid spacing of the mannequin's mesh, in metres: just under the radius of its thinnest limb (25 mm).
/// Larger breaks up the hands and wrists; smaller adds collider triangles as the inverse square.
pub(crate) const MANNEQUIN_SPACING: f32 = 0.022;

/// Passes of neighbour averaging over the mannequin's skin weights; each spreads a weight by one edge.
/// Fewer crease the surface at the joints; more make the limbs rubbery.
pub(crate) const WEIGHT_SMOOTHING_PASSES: usize = 14;

/// The width of the soft minimum over the heights of the mannequin's heels and toes, in metres.
/// Lower jolts the pelvis as the support changes foot; higher lifts the feet off the floor.
pub(crate) const FOOT_BLEND_HEIGHT: f32 = 0.01;

/// The step of the central difference for a distance function's gradient, in metres: small beside the grid spacing.
/// Lower loses the gradient in `f32` rounding; higher blurs the surface's shape.
pub(crate) const GRADIENT_STEP: f32 = 1e-3;

/// How far inside the surface a grid sample is put to resolve an ambiguous square, in metres. Only its sign is
/// needed. Zero would leave the sample outside; higher makes a bump in the surface.
pub(crate) const INSIDE_NUDGE: f32 = 1e-6;

/// The longest frame that a clip is taken to be made of, in seconds: film's. Shorter reports cycles that leave out
/// their closing frame; longer misses the jump of a short clip.
pub(crate) const LOOP_FRAME_TIME: f32 = 1.0 / 24.0;

/// A looping clip jumps if its ends are further apart than it moves in this many frames at either end. A cycle that
/// leaves out its closing frame has 1. Lower reports those; higher misses the root motion of one running step.
pub(crate) const MAX_LOOP_GAP_FRAMES: f64 = 1.5;

/// The least jump that is reported, as a fraction of the body's size: 2 cm on a person. Lower reports the noise of
/// motion capture; higher misses jumps that show in the cloth.
pub(crate) const MIN_LOOP_JUMP: f64 = 0.0125;

/// A jump is called root motion if the body's centroid makes this fraction of the largest vertex's jump. It only
/// chooses the warning's words.
pub(crate) const ROOT_MOTION_SHARE: f64 = 0.8;
