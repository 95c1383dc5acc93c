//! Finds the colliders that have not moved since a substep posed their points and fitted their boxes.

use crate::compute::layout::{Collider, SURFACE_FITTED, Surface};

/// All that a still collider's points and boxes follow from, besides its shape. A new shape rebuilds the BVH.
#[derive(Clone, Copy, PartialEq)]
struct Placement {
    collider: Collider,
    surface: Surface,
    bvh_origin: [f32; 3],
}

#[derive(Default)]
pub(super) struct StaticColliders {
    /// By collider: its place in the latest frame, and whether a substep has run since it came there.
    placements: Vec<(Placement, bool)>,
}

impl StaticColliders {
    /// Flags the colliders' `surfaces` that this frame's substeps need not pose or refit.
    pub fn flag_fitted(&mut self, colliders: &[Collider], surfaces: &mut [Surface], bvh_origin: [f32; 3]) {
        let placements = colliders.iter().zip(surfaces).enumerate().map(|(index, (&collider, surface))| {
            let placement = Placement { collider, surface: *surface, bvh_origin };
            let is_fitted = surface.is_still != 0 && self.placements.get(index) == Some(&(placement, true));
            surface.flags |= if is_fitted { SURFACE_FITTED } else { 0 };
            (placement, is_fitted)
        });
        self.placements = placements.collect();
    }

    /// After a frame's substeps have been recorded.
    pub fn mark_fitted(&mut self) {
        self.placements.iter_mut().for_each(|(_, is_fitted)| *is_fitted = true);
    }
}
