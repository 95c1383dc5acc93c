//! Smooth ramps, by which forces come on.

/// From 0 to 1 as `progress` does, with no slope at either end.
pub(super) fn smoothstep(progress: f64) -> f32 {
    let progress = progress.clamp(0.0, 1.0);
    (progress * progress * (3.0 - 2.0 * progress)) as f32
}
