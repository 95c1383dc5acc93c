//! Smooth ramps, by which forces come on.

use crate::objects::Cloth;
use crate::tuning::forces::{SEWING_TIME, WEIGHT_RAMP_TIME};

/// The fraction of its weight and of the wind that the cloth is spared, because it is being sewn.
pub(crate) fn weight_relief(cloth: &Cloth) -> f32 {
    if cloth.mesh.is_sewn() { 1.0 - smoothstep((cloth.sewing_age() - SEWING_TIME) / WEIGHT_RAMP_TIME) } else { 0.0 }
}

/// From 0 to 1 as `progress` does, with no slope at either end.
pub(super) fn smoothstep(progress: f64) -> f32 {
    let progress = progress.clamp(0.0, 1.0);
    (progress * progress * (3.0 - 2.0 * progress)) as f32
}
