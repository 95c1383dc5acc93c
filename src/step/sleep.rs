//! What keeps cloth awake, as far as the CPU knows. `rouse` and `spread` see to the rest.

use super::World;
use super::cloth::Cloth;
use super::collider::Collider;
use crate::solve::BufferId;
use crate::{Air, Shape, Solver};

/// In m/s, for a cloth of a metre or more. A smaller one must be slower in proportion.
const SLEEP_SPEED: f32 = 1e-3;

/// All that every cloth feels, but for what moves.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Surroundings {
    gravity: [f32; 3],
    air: Air,
    solver: Solver,
    /// The sum of the colliders' generations, and how many there are.
    colliders: (u64, usize),
}

impl Cloth {
    /// Zero for a cloth whose forces change by themselves, or that is tied to one that may be awake.
    pub(super) fn sleep_speed(&self) -> f32 {
        let is_restless = self.follower.is_some() || self.is_tied || self.def.fabric.hysteresis != 0.0;
        if is_restless { 0.0 } else { SLEEP_SPEED * self.scale.size.min(1.0) }
    }
}

impl Collider {
    pub(super) fn moves(&self) -> bool {
        self.track.moves() || self.deformation.is_live || self.skin.is_some()
    }
}

impl World {
    pub(super) fn surroundings(&self) -> Surroundings {
        let generations = self.colliders.iter().fold(0, |sum: u64, (key, _)| sum.wrapping_add(key.generation));
        let colliders = (generations, self.colliders.iter().count());
        Surroundings { gravity: self.gravity, air: self.air, solver: self.solver, colliders }
    }

    /// Whether there was a change since the last substep. A sleeping cloth would not notice it.
    pub(super) fn has_changed(&self) -> bool {
        self.last_surroundings != Some(self.surroundings())
    }

    /// In a frame with substeps, once its loads are written and its tracks have moved on.
    pub(super) fn wake_all(&mut self) -> bool {
        let mut colliders = self.colliders.iter().map(|(_, collider)| collider);
        // Planes and soft colliders act from beyond the contact tree's boxes.
        let is_felt_anywhere = |collider: &Collider| {
            let def = &collider.def;
            def.reports_force || (collider.moves() && (def.shape == Shape::Plane || def.softness.is_some()))
        };
        let wake_all = self.has_changed()
            || self.is_settling
            || (self.air.gust != 0.0 && self.air.wind != [0.0; 3])
            || self.buffers.list_length(BufferId::Loads) > 0
            || colliders.clone().any(is_felt_anywhere)
            || self.constraints.iter().any(|(_, constraint)| constraint.track.moves())
            || self.cloths.iter().any(|(_, cloth)| cloth.is_forming());
        if wake_all || colliders.any(Collider::moves) || self.pins.iter().any(|(_, pin)| pin.track.moves()) {
            self.tidings.outdate();
        }
        self.last_surroundings = Some(self.surroundings());
        wake_all
    }
}
