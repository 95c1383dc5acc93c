//! Numbers that both Rust and WGSL need. `build.rs` includes this file, and gives them to shaders as `tuning/shared`.

/// The distance over which the gust pattern repeats, in metres, so that its phase stays precise however far the wind
/// has carried it. A power of two divides exactly. The gusts' wavelengths are fractions of the period, so a shorter
/// one makes them finer and repeats sooner, and a longer one makes them coarser.
pub(crate) const GUST_PERIOD: f64 = 64.0;

/// The largest coordinate that is accepted, in metres. Origins are whole metres in `f32`, which is exact up to 2²⁴:
/// beyond that an origin would be rounded, and a smaller limit would refuse positions that work.
pub(crate) const MAX_COORDINATE: f32 = 1e7;

/// The fixed-point steps in a newton second, for the 64-bit sums of the impulses on a collider. Fewer would round
/// away the impulse of a light vertex in a short substep; more would overflow before a sum reaches 2²⁴ N·s.
pub(crate) const IMPULSE_STEPS: f64 = (1_u64 << 40) as f64;

/// In pascals: the standard atmosphere, which sets how stiff sealed air is. It is measured, not tuned.
pub(crate) const ATMOSPHERIC_PRESSURE: f32 = 101_325.0;
