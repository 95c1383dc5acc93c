//! Warnings about seams that can be sewn, but are probably mistakes.

use super::seam::{Seam, SeamFit};
use crate::mesh::UnionFind;
use crate::tuning::pattern::{MAX_LIKELY_GATHER, MIN_TELLING_SEAM, TWISTED_SEAM_COSINE};

/// `fits` has an entry for each seam.
pub(super) fn seam_warnings(seams: &[Seam], fits: &[SeamFit], panel_count: usize) -> Vec<String> {
    let twisted = find_twisted(fits, panel_count);
    let mut warnings = Vec::new();
    for ((seam, fit), is_twisted) in seams.iter().zip(fits).zip(twisted) {
        let ([first, second], [first_length, second_length]) = (&seam.labels, fit.lengths);
        let mut warn =
            |cause: String| warnings.push(seam.place.warning(format!("the seam from {first} to {second} {cause}")));
        let (short, long) = (first_length.min(second_length), first_length.max(second_length));
        if long > MAX_LIKELY_GATHER * short && long > MIN_TELLING_SEAM {
            warn(format!(
                "joins lengths that differ wildly, {first_length:.3} and {second_length:.3} m, and will be gathered \
                 {:.1} to 1; check that it names the right edges",
                long / short
            ));
        }
        if is_twisted
            || (seam.has_stated_direction() && short > MIN_TELLING_SEAM && fit.alignment < TWISTED_SEAM_COSINE)
        {
            warn("would be twisted, since it joins the wrong ends; reverse its direction".into());
        }
    }
    warnings
}

/// The seams that would make the garment one-sided, like a Möbius strip. Of the seams round such a loop, the one that
/// looks worst as placed gets the blame.
fn find_twisted(fits: &[SeamFit], panel_count: usize) -> Vec<bool> {
    let mut order: Vec<_> = (0..fits.len()).collect();
    order.sort_by(|&a, &b| fits[b].alignment.total_cmp(&fits[a].alignment));
    // Two elements for each panel: its front, and its back.
    let mut sides = UnionFind::new(2 * panel_count);
    let mut is_twisted = vec![false; fits.len()];
    for index in order {
        let SeamFit { panels, keeps_side, .. } = fits[index];
        let [first, second] = [2 * panels[0] as u32, 2 * panels[1] as u32 + u32::from(!keeps_side)];
        is_twisted[index] = sides.find(first) == sides.find(second ^ 1);
        if !is_twisted[index] {
            sides.union(first, second);
            sides.union(first ^ 1, second ^ 1);
        }
    }
    is_twisted
}
