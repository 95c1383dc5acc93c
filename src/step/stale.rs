//! Which buffers each change makes stale.

use std::collections::HashMap;

use super::systems::Systems;
use crate::handle::{ClothId, EmitterId};
use crate::objects::Change;

/// What is stale of one cloth's own records.
#[derive(Clone, Copy, Default)]
pub(super) struct StaleCloth {
    /// The matrix's pattern, the preconditioner's aggregates and the output vertices.
    pub topology: bool,
    /// Positions and velocities, which go back to the start.
    pub particles: bool,
    /// The integrator's history.
    pub history: bool,
    pub pins: bool,
    pub bending: bool,
    /// What the CPU makes of its rest lengths: springs, XPBD's constraints, tethers and bent edges.
    pub rest_lengths: bool,
    /// The table of its closed pieces, with the air that they hold.
    pub sealed_air: bool,
    /// Its sleep timer.
    pub sleep: bool,
}

/// What the next upload has to write. A system that caches its own tables is told directly.
#[derive(Default)]
pub(super) struct Stale {
    /// The list of tiles, and all else that depends on where objects are allocated.
    pub layout: bool,
    /// The lists of skinning, motion limits, pressure, sewing and constraints.
    pub lists: bool,
    pub cloths: HashMap<ClothId, StaleCloth>,
    pub removed_cloths: Vec<ClothId>,
    pub restarted_emitters: Vec<EmitterId>,
    /// Every cloth's sleep timer.
    pub sleep: bool,
    /// Sleeping cloth may feel some change, so the next substep wakes it all.
    pub wakes_all: bool,
}

impl Stale {
    pub fn apply(&mut self, change: Change, systems: &mut Systems) {
        use Change::*;
        let Systems { forces, solver, collision, character, .. } = systems;
        // A sleeping cloth meets these only through the BVH, where waking propagates by itself.
        self.wakes_all |=
            !matches!(change, ColliderStartedDeforming | SkeletonTeleported | EmitterRestarted(_) | ClothWoken(_));
        match change {
            ClothAdded(id) => {
                *self.cloth(id) =
                    StaleCloth { topology: true, particles: true, pins: true, bending: true, ..Default::default() };
                self.layout = true;
            }
            ClothRemeshed(id) => {
                *self.cloth(id) = StaleCloth {
                    topology: true,
                    history: true,
                    pins: true,
                    bending: true,
                    sleep: true,
                    ..*self.cloth(id)
                };
                forces.remove_cloth(id);
                self.layout = true;
            }
            ClothRemoved(id) => {
                forces.remove_cloth(id);
                character.remove_cloth(id);
                self.removed_cloths.push(id);
                self.layout = true;
            }
            ClothRestarted(id) => {
                (self.cloth(id).particles, self.cloth(id).pins) = (true, true);
                collision.invalidate_contacts();
            }
            ClothOverwritten(id) => {
                (self.cloth(id).history, self.cloth(id).pins) = (true, true);
                collision.invalidate_contacts();
            }
            ClothWoken(id) => self.cloth(id).sleep = true,
            ClothResumed(id) => {
                (self.cloth(id).history, self.cloth(id).sleep, self.lists) = (true, true, true);
                collision.invalidate_contacts();
            }
            ClothSewn(id) => (self.cloth(id).bending, self.lists) = (true, true),
            Bending(id) | Unrefined(id) => self.cloth(id).bending = true,
            Regions(id) => (self.cloth(id).bending, self.cloth(id).pins, self.layout) = (true, true, true),
            RestScale(id) => self.cloth(id).rest_lengths = true,
            Sealed(id) => (self.cloth(id).sealed_air, self.layout) = (true, true),
            Pins(id) => self.cloth(id).pins = true,
            Material | Method => {
                // Bent edges have their fabric's stiffness.
                self.lists = true;
                forces.invalidate();
                solver.invalidate();
            }
            ClothTeleported | ColliderTeleported | SkeletonTeleported | ContactSettings => {
                collision.invalidate_contacts()
            }
            ColliderShaped(id) => {
                collision.invalidate_shape(id);
                self.lists = true;
            }
            ColliderRemoved | ColliderSkinned => {
                collision.invalidate_bvh();
                self.lists = true;
            }
            ColliderStartedDeforming => collision.invalidate_proxies(),
            ClothPaused | PressureSwitched | ScaledRegions | Skeletons | Guide | Constraints => self.lists = true,
            RenderMeshes | Emitters | Bodies => self.layout = true,
            EmitterRestarted(id) => self.restarted_emitters.push(id),
            SleepDisabled => self.sleep = true,
            BodyVelocity | Pressure | Environment | Settings => {}
            Everything => {
                forces.invalidate();
                solver.invalidate();
                collision.invalidate_bvh();
                self.lists = true;
            }
        }
    }

    fn cloth(&mut self, id: ClothId) -> &mut StaleCloth {
        self.cloths.entry(id).or_default()
    }
}
