//! Keeps a seam between a front and a back outside the silhouette of the limb that its panel covers. Limp cloth that is
//! pulled by its edges gathers towards its middle, so a shoulder seam would otherwise close under the arm.

use glam::DVec3;

use super::placed_panel::PlacedPanel;
use crate::mesh::TriangleBvh;
use crate::tuning::pattern::{LEVEL_SEAM_SINE, MAX_SEAM_LIFT, SILHOUETTE_REACH, SILHOUETTE_STEP};

/// A boundary vertex of a flat panel, whose seam lies `depth` behind the panel when it is half closed.
pub(super) struct SeamVertex<'a> {
    pub panel: &'a PlacedPanel,
    pub position: DVec3,
    /// The unit vector in the panel's plane that points out of the panel.
    pub across: DVec3,
    pub depth: f64,
}

impl SeamVertex<'_> {
    /// How far beyond the vertex the silhouette lies, along `across`. It is negative if the vertex is outside already.
    pub fn distance_to_silhouette(&self, bodies: &[TriangleBvh]) -> Option<f64> {
        let Self { panel, position, across, depth } = *self;
        // The sides of a circle skirt are placed level, and must fall past the arms.
        if panel.hangs && across.y.abs() > LEVEL_SEAM_SINE {
            return None;
        }
        // A side seam that ends in the armpit must not be lifted over the arm.
        let max_lift = if panel.hangs || across.y > LEVEL_SEAM_SINE { MAX_SEAM_LIFT } else { 0.0 };
        let offsets = (-SILHOUETTE_REACH / SILHOUETTE_STEP) as i32..=(max_lift / SILHOUETTE_STEP) as i32;
        let (mut best, mut covered, mut is_on_panel) = (None, None, false);
        for offset in offsets.map(|step| f64::from(step) * SILHOUETTE_STEP) {
            let point = position + offset * across;
            is_on_panel = offset <= 0.0 && (is_on_panel || panel.bvh.closest_point(point).distance < SILHOUETTE_STEP);
            if bodies.iter().any(|body| body.is_pierced_by([point, point - 2.0 * depth * panel.outward])) {
                *covered.get_or_insert(0.0) += if is_on_panel { SILHOUETTE_STEP } else { 0.0 };
            } else if let Some(covered) = covered.take() {
                // Of several limbs, the panel belongs to the one that it covers most, or else to the nearest.
                let score = covered - 0.25 * offset.abs();
                best = best.filter(|&(best_score, _)| best_score > score).or(Some((score, offset)));
            }
        }
        best.map(|(_, offset)| offset)
    }
}
