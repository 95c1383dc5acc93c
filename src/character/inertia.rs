//! Inertia scaling: a cloth is given part of its owner's acceleration, and so feels only the rest.

use glam::DVec3;

use crate::compute::layout::ClothInputs;
use crate::objects::{Cloth, KinematicTarget, Objects, OwnerMotion};

/// By cloth slot: the motion of its guide's owner, or else of the oldest pin that holds it.
pub(crate) fn owners(objects: &Objects) -> Vec<Option<KinematicTarget>> {
    let mut owners = vec![None; objects.cloths.slots().len()];
    for (_, pin) in objects.pins.oldest_first().into_iter().filter(|(_, pin)| pin.timing.is_holding) {
        owners[pin.cloth.0.slot as usize].get_or_insert(pin.motion);
    }
    for (id, _, follower) in objects.followers() {
        if let Ok(pin) = objects.pins.get(follower.pin.0) {
            owners[id.0.slot as usize] = Some(pin.motion);
        }
    }
    owners
}

/// Notes the owner's motion over a frame that simulates `seconds`, and returns it as inputs for the kernels.
pub(crate) fn advance(cloth: &mut Cloth, owner: Option<&KinematicTarget>, seconds: f64) -> ClothInputs {
    let (translation, rotation) =
        owner.map_or((DVec3::ZERO, DVec3::ZERO), |owner| owner.simulated[0].motion_to(&owner.simulated[1]));
    let now = OwnerMotion { velocity: translation / seconds, spin: rotation / seconds };
    let last = std::mem::replace(&mut cloth.owner_motion, now);
    ClothInputs {
        motion: owner.map(KinematicTarget::record).unwrap_or_default(),
        velocity: now.velocity.as_vec3().into(),
        spin: now.spin.as_vec3().into(),
        last_velocity: last.velocity.as_vec3().into(),
        last_spin: last.spin.as_vec3().into(),
        inertia_compensation: if owner.is_some() && !cloth.is_paused { 1.0 - cloth.def.inertia } else { 0.0 },
        ..ClothInputs::default()
    }
}
