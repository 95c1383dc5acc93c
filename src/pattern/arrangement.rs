//! Arrangement: moves panels clear of each other and of the body, so that sewing starts with no intersection.

use glam::{DQuat, DVec3};

use super::placed_panel::PlacedPanel;
use crate::mesh::{Mesh, TriangleBvh, barycentric_point, to_f64};
use crate::tuning::pattern::{
    ARRANGEMENT_ROUNDS, ARRANGEMENT_STEP, ARRANGEMENT_TILT, MAX_INSET_FRACTION, MIN_PANEL_GAP, TOUCHING_DISTANCE,
};

/// What a garment is sewn round, in the pattern's coordinates.
#[derive(Default)]
pub(crate) struct Surroundings {
    pub bodies: Vec<TriangleBvh>,
    /// The panels of earlier garments, each with the time at which its sewing starts.
    pub inner: Vec<(PlacedPanel, f64)>,
}

impl Surroundings {
    pub fn of_body(body: &Mesh) -> Self {
        let bvh = (!body.triangles().is_empty()).then(|| TriangleBvh::new(&to_f64(body.positions()), body.triangles()));
        Self { bodies: Vec::from_iter(bvh), inner: Vec::new() }
    }

    fn inner_panels(&self) -> impl Iterator<Item = &PlacedPanel> {
        self.inner.iter().map(|(panel, _)| panel)
    }
}

/// `order` lists the panels from the innermost. If `is_rough`, that order overrides the placement where panels overlap.
pub(super) fn arrange(
    panels: &mut [PlacedPanel],
    order: &[usize],
    surroundings: &Surroundings,
    is_rough: bool,
    edge_length: f64,
) {
    let step = ARRANGEMENT_STEP * edge_length;
    let mut is_settled = vec![false; panels.len()];
    for _ in 0..ARRANGEMENT_ROUNDS {
        for (rank, &index) in order.iter().enumerate() {
            let inner = surroundings.inner_panels().chain(order[..rank].iter().map(|&inner| &panels[inner]));
            let shift = inner.map(|inner| shift_over(&panels[index], inner, step, is_rough)).fold(0.0, f64::max);
            if shift > 0.0 {
                let offset = shift * panels[index].outward;
                panels[index].transform(|position| position + offset);
                is_settled[index] = false;
            }
        }
        let crosses_panel = |panel: &PlacedPanel| {
            let mut others = panels.iter().chain(surroundings.inner_panels());
            others.any(|other| !panel.is_parallel(other) && !std::ptr::eq(panel, other) && panel.crosses(&other.bvh))
        };
        let crosses_body =
            |index: usize| !is_settled[index] && surroundings.bodies.iter().any(|body| panels[index].crosses(body));
        let crossings = |index: usize| [crosses_body(index), crosses_panel(&panels[index])];
        let moves: Vec<_> =
            (0..panels.len()).map(|index| if panels[index].is_flat { crossings(index) } else { [false; 2] }).collect();
        for ((panel, &[in_body, in_panel]), is_settled) in panels.iter_mut().zip(&moves).zip(&mut is_settled) {
            *is_settled = !in_body && !in_panel;
            if in_panel && !in_body && panel.hangs {
                flare(panel, step);
            } else if !*is_settled {
                let offset = step * panel.outward;
                panel.transform(|position| position + offset);
            }
        }
        if is_settled.iter().all(|&is_settled| is_settled) {
            break;
        }
    }
}

/// Draws back the boundary vertices that touch another panel, or a vertex that they are sewn to.
/// Contact cannot tell on which side of each other such vertices are.
pub(super) fn inset_touching(
    panels: &mut [PlacedPanel],
    touches_partner: impl Fn(usize, u32) -> bool,
    edge_length: f64,
) {
    let gap = TOUCHING_DISTANCE * edge_length;
    let insets = panels.iter().enumerate().map(|(index, panel)| {
        let others = || panels.iter().filter(|other| !std::ptr::eq(*other, panel));
        let touching = panel.inward_offsets().filter(|&(vertex, _)| {
            let position = panel.positions[vertex as usize];
            touches_partner(index, vertex) || others().any(|other| other.bvh.closest_point(position).distance < gap)
        });
        touching.map(|(vertex, inwards)| (vertex, (MAX_INSET_FRACTION * inwards).clamp_length_max(gap))).collect()
    });
    for (insets, panel) in insets.collect::<Vec<Vec<_>>>().into_iter().zip(panels) {
        insets.into_iter().for_each(|(vertex, inset)| panel.positions[vertex as usize] += inset);
    }
}

/// How far a panel must move out to lie `gap` over a parallel one that it overlaps.
fn shift_over(panel: &PlacedPanel, inner: &PlacedPanel, gap: f64, is_rough: bool) -> f64 {
    if !panel.is_parallel(inner) {
        return 0.0;
    }
    let height = panel.outward.dot(panel.centroid() - inner.centroid());
    let is_under = is_rough && panel.outward.dot(inner.outward) > 0.0 && height < 0.5 * gap;
    if !is_under && height.abs() > MIN_PANEL_GAP * gap {
        return 0.0;
    }
    let covers = |first: &PlacedPanel, second: &PlacedPanel, offset: DVec3| {
        first.bvh.corners().iter().any(|&corners| {
            let centre = barycentric_point(corners, DVec3::splat(1.0 / 3.0));
            second.bvh.closest_point(centre + offset).distance < MIN_PANEL_GAP * gap
        })
    };
    let offset = height * panel.outward;
    if covers(panel, inner, -offset) || covers(inner, panel, offset) { gap - height } else { 0.0 }
}

/// Swings a panel outwards about its top, as the gores of a skirt lie on a cone.
fn flare(panel: &mut PlacedPanel, step: f64) {
    let top = panel.positions.iter().copied().max_by(|a, b| a.y.total_cmp(&b.y)).unwrap_or_default();
    let rotation = DQuat::from_scaled_axis(ARRANGEMENT_TILT * panel.outward.cross(DVec3::Y).normalize_or_zero());
    let offset = 0.25 * step * panel.outward.with_y(0.0);
    panel.outward = rotation * panel.outward;
    panel.transform(|position| top + offset + rotation * (position - top));
}
