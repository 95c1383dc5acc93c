//! What keeps cloth awake, as far as the CPU knows. The kernels `solver/sleep` and `collision/propagate_wake` decide
//! the rest.

use crate::compute::{BufferId, Buffers};
use crate::objects::{Cloth, Collider, Objects, Shape};
use crate::tuning::forces::{SEWING_TIME, WEIGHT_RAMP_TIME};

/// Whether this frame has a force that any cloth may feel, wherever it is. The frame's loads must have been uploaded,
/// and the objects' motions advanced.
pub(super) fn disturbs_all(objects: &Objects, buffers: &Buffers) -> bool {
    // Planes and soft colliders act from beyond the BVH's boxes, and sleeping cloth would report no force.
    let acts_anywhere = |collider: &Collider| {
        let def = &collider.def;
        def.reports_force || (collider.moves() && (def.shape == Shape::Plane || def.softness.is_some()))
    };
    let is_sewing_or_inflating = |cloth: &Cloth| {
        (cloth.mesh.is_sewn() || cloth.def.pressure != 0.0)
            && cloth.sewing_age() < SEWING_TIME + WEIGHT_RAMP_TIME
            && !cloth.is_paused
    };
    let air = &objects.environment.air;
    (air.gust != 0.0 && air.wind != [0.0; 3])
        || buffers.list_length(BufferId::Loads) > 0
        || objects.colliders.values().any(acts_anywhere)
        || objects.constraints.values().any(|constraint| constraint.motion.moves())
        || objects.cloths.values().any(is_sewing_or_inflating)
}

/// Whether this frame moves a collider or a pin, which may wake some cloth.
pub(super) fn disturbs_some(objects: &Objects) -> bool {
    objects.colliders.values().any(Collider::moves)
        || objects.pins.values().any(|pin| pin.timing.is_holding && pin.motion.moves())
}
