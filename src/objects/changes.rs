//! The record of what has changed since the last upload.
//!
//! A change says what happened, not what is to be rebuilt. `step/stale.rs` alone decides that.

use std::collections::BTreeSet;

use crate::handle::{ClothId, ColliderId, EmitterId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Change {
    ClothAdded(ClothId),
    ClothRemoved(ClothId),
    /// The cloth goes back to its starting shape.
    ClothRestarted(ClothId),
    /// The host has overwritten the cloth's positions or velocities.
    ClothOverwritten(ClothId),
    /// A garment's seams were welded, or opened again.
    ClothRemeshed(ClothId),
    ClothTeleported,
    ClothWoken(ClothId),
    ClothPaused,
    ClothResumed(ClothId),
    /// The cloth's seams have closed, so its rest shape is final.
    ClothSewn(ClothId),
    /// A cloth's fabric or model.
    Material,
    /// The cloth's bending stiffness or model.
    Bending(ClothId),
    /// The fabrics of the cloth's regions.
    Regions(ClothId),
    /// Which of the cloth's vertices are pinned.
    Pins(ClothId),
    /// A cloth's pressure has another value.
    Pressure,
    /// A cloth's pressure has become zero, or stopped being zero.
    PressureSwitched,
    /// A cloth was sealed or unsealed.
    Sealed(ClothId),
    /// The rest scale of one of the cloth's regions.
    RestScale(ClothId),
    /// Which regions have a rest scale.
    ScaledRegions,
    /// The layers, self-collision or friction of a cloth or collider.
    ContactSettings,
    /// The collider is new, or has a new rest shape.
    ColliderShaped(ColliderId),
    ColliderRemoved,
    ColliderSkinned,
    ColliderStartedDeforming,
    ColliderTeleported,
    /// A rigid body was added or removed.
    Bodies,
    BodyVelocity,
    SkeletonTeleported,
    /// A skeleton was added or removed.
    Skeletons,
    /// A cloth's guide or leash.
    Guide,
    /// A constraint was added or removed.
    Constraints,
    /// A render mesh was added or removed.
    RenderMeshes,
    /// The cloth has lost a refined render mesh, and with it the bent edges that shorten its rest shape.
    Unrefined(ClothId),
    /// An emitter was added or removed.
    Emitters,
    EmitterRestarted(EmitterId),
    /// Gravity or the air.
    Environment,
    /// The solver's settings.
    Settings,
    /// The integrator, the preconditioner, decomposition, or whether Newton's method iterates.
    Method,
    /// Sleep was switched off.
    SleepDisabled,
    /// The whole world was reset, or replaced by a snapshot.
    Everything,
}

/// A set, so that it stays small however often a host repeats a call between steps.
#[derive(Default)]
pub(crate) struct Changes(BTreeSet<Change>);

impl Changes {
    pub fn record(&mut self, change: Change) {
        self.0.insert(change);
    }

    pub fn record_if(&mut self, has_changed: bool, change: Change) {
        if has_changed {
            self.record(change);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn take(&mut self) -> BTreeSet<Change> {
        std::mem::take(&mut self.0)
    }
}
