//! Keeps a seam between a front and a back outside the silhouette of the limb that its panel covers. Cloth that is pulled by
//! its edges gathers towards its middle, so a shoulder seam would otherwise close under the arm.

use std::f64::consts::FRAC_PI_2;

use glam::{DQuat, DVec3};

use super::placed_panel::PlacedPanel;
use crate::mesh::{HalfSpace, TriangleBvh};
use crate::tuning::pattern::{
    ARM_CLEARANCE, CROTCH_DIRECTIONS, EXIT_ANGLES, LEVEL_SEAM_SINE, LIMB_DISTANCE_WEIGHT, MAX_SEAM_LIFT,
    SIDE_SEAM_FRACTION, SILHOUETTE_REACH, SILHOUETTE_STEP,
};

/// A boundary vertex of a flat panel, whose seam will close `depth` behind the panel.
pub(super) struct SeamVertex<'a> {
    pub panel: &'a PlacedPanel,
    pub bodies: &'a [TriangleBvh],
    pub position: DVec3,
    /// The direction in the panel's plane that points out of the panel.
    pub across: DVec3,
    pub depth: f64,
}

fn steps(from: f64, to: f64) -> impl Iterator<Item = f64> + Clone {
    ((from / SILHOUETTE_STEP) as i32..=(to / SILHOUETTE_STEP) as i32).map(|step| f64::from(step) * SILHOUETTE_STEP)
}

impl SeamVertex<'_> {
    /// The half-space that is bounded by the silhouette. `middle` is that of the whole garment.
    pub fn half_space(&self, middle: DVec3) -> Option<HalfSpace> {
        if self.panel.hangs { self.beside_legs(middle) } else { self.round_limb() }
    }

    fn is_blocked(&self, offset: DVec3) -> bool {
        let point = self.position + offset;
        self.bodies.iter().any(|body| body.is_pierced_by([point, point - 2.0 * self.depth * self.panel.outward]))
    }

    /// The nearest point outside the silhouette, in these directions.
    fn nearest_exit(&self, directions: impl Iterator<Item = DVec3> + Clone, reach: f64) -> Option<HalfSpace> {
        let mut exits =
            steps(0.0, reach).flat_map(|offset| directions.clone().map(move |normal| HalfSpace { normal, offset }));
        exits.find(|exit| !self.is_blocked(exit.offset * exit.normal)).filter(|exit| exit.offset > 0.0)
    }

    fn round_limb(&self) -> Option<HalfSpace> {
        let normal = self.across.try_normalize()?;
        if normal.y.abs() > LEVEL_SEAM_SINE {
            let directions =
                EXIT_ANGLES.map(|degrees| DQuat::from_axis_angle(self.panel.outward, degrees.to_radians()) * normal);
            let exit = self.nearest_exit(directions.into_iter(), MAX_SEAM_LIFT);
            return exit.or_else(|| self.limb_edge(normal, MAX_SEAM_LIFT).map(|offset| HalfSpace { normal, offset }));
        }
        // A side seam that ends in the armpit must not be lifted over the arm. It must close between the trunk and the arm,
        // or the sleeve would close round it.
        let edge = self.limb_edge(normal, 0.0)?;
        Some(match steps(edge + SILHOUETTE_STEP, ARM_CLEARANCE).find(|&offset| self.is_blocked(offset * normal)) {
            Some(arm) => HalfSpace { normal: -normal, offset: -edge - SIDE_SEAM_FRACTION * (arm - edge) },
            None => HalfSpace { normal, offset: edge },
        })
    }

    /// How far along `normal` the panel's limb ends, up to `reach`. Of several limbs, the panel belongs to the one that it
    /// covers most, or else to the nearest.
    fn limb_edge(&self, normal: DVec3, reach: f64) -> Option<f64> {
        let (mut best, mut covered, mut is_on_panel) = (None, None, false);
        for offset in steps(-SILHOUETTE_REACH, reach) {
            let is_near_panel =
                || self.panel.bvh.closest_point(self.position + offset * normal).distance < SILHOUETTE_STEP;
            is_on_panel = offset <= 0.0 && (is_on_panel || is_near_panel());
            if self.is_blocked(offset * normal) {
                *covered.get_or_insert(0.0) += if is_on_panel { SILHOUETTE_STEP } else { 0.0 };
            } else if let Some(covered) = covered.take() {
                let score = covered - LIMB_DISTANCE_WEIGHT * offset.abs();
                best = best.filter(|&(best_score, _)| best_score > score).or(Some((score, offset)));
            }
        }
        best.map(|(_, offset)| offset)
    }

    /// A hanging panel's seams end up at its sides, however its outline curls when it is flat.
    fn beside_legs(&self, middle: DVec3) -> Option<HalfSpace> {
        let level = self.panel.outward.cross(DVec3::Y).try_normalize()?;
        let from_centroid = level.dot(self.position - self.panel.centroid());
        let normal = level * from_centroid.signum();
        let is_inseam = normal.dot(self.position - middle) < 0.0;
        // An inseam must not be taken round the other leg.
        let max_lift = if is_inseam { -normal.dot(self.position - middle) + SILHOUETTE_STEP } else { SILHOUETTE_REACH };
        let mut offsets = steps(-from_centroid.abs(), max_lift).skip_while(|&offset| !self.is_blocked(offset * normal));
        if let Some(offset) = offsets.find(|&offset| !self.is_blocked(offset * normal)) {
            return Some(HalfSpace { normal, offset });
        }
        // Above the crotch, the way out is down between the legs.
        let directions = (1..=CROTCH_DIRECTIONS).map(|index| {
            let (sine, cosine) = (FRAC_PI_2 * f64::from(index) / f64::from(CROTCH_DIRECTIONS)).sin_cos();
            cosine * normal - sine * DVec3::Y
        });
        is_inseam.then(|| self.nearest_exit(directions, SILHOUETTE_REACH))?
    }
}
