//! Lays out the front and the back of each full skirt and each sleeve as one quadrilateral, with its pieces already
//! joined. The cloth starts squeezed, and widens into folds as it is sewn, with contact on. Drawn together at full size,
//! pieces that overlap when they are flat would get into each other's seams.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;

use super::meshing::PanelMeshes;
use super::placed_panel::PlacedPanel;
use super::sheet::{Chain, Sheet};
use crate::mesh::{TriangleBvh, UnionFind};
use crate::tuning::pattern::{
    ARRANGEMENT_ROUNDS, MAX_TRUNK_OFFSET, MIN_FULL_SKIRT_RATIO, MIN_PANEL_GAP, MIN_ROUND_OPPOSITION,
    SKIRT_LAYOUT_FLARE, SLEEVE_LAYOUT_LIFTS,
};

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Trunk,
    Sleeve,
    Skirt,
}

/// A panel belongs to the trunk if it lies across the garment's middle, or is sewn to a panel on the other side.
fn parts(placed: &[PlacedPanel], links: &BTreeSet<[usize; 2]>, middle: DVec3) -> Vec<Part> {
    let offsets: Vec<_> = placed.iter().map(|panel| panel.centroid().x - middle.x).collect();
    let part = |index: usize| {
        let crosses_middle = |&[a, b]: &[usize; 2]| (a == index || b == index) && offsets[a] * offsets[b] < 0.0;
        let is_trunk = offsets[index].abs() < MAX_TRUNK_OFFSET || links.iter().any(crosses_middle);
        if placed[index].hangs {
            Part::Skirt
        } else if is_trunk {
            Part::Trunk
        } else {
            Part::Sleeve
        }
    };
    (0..placed.len()).map(part).collect()
}

/// Returns the stitches that are now shut. `step` is that by which a skirt moves out of a body.
pub(super) fn lay_out(
    meshes: &PanelMeshes,
    placed: &mut [PlacedPanel],
    bodies: &[TriangleBvh],
    middle: DVec3,
    step: f64,
) -> Vec<[u32; 2]> {
    let panels_of = |ends: [u32; 2]| ends.map(|vertex| meshes.panel_of(vertex));
    let is_round = |[a, b]: [usize; 2]| placed[a].opposition(&placed[b]) > MIN_ROUND_OPPOSITION;
    let is_level = |[a, b]: [usize; 2]| placed[a].is_parallel(&placed[b]) && !is_round([a, b]);
    let level: Vec<_> = meshes.stitches.iter().copied().filter(|&ends| is_level(panels_of(ends))).collect();
    let sides = meshes.sewn_segments.iter().filter(|sides| is_round(panels_of(sides.map(|ends| ends[0]))));
    let sides: BTreeSet<_> = sides.flatten().flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
    let parts = parts(placed, &level.iter().copied().map(panels_of).collect(), middle);

    let (mut groups, mut welds) = (UnionFind::new(placed.len()), UnionFind::new(meshes.positions.len()));
    let mut trunk_partners = BTreeMap::new();
    for [own, other] in level.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
        let [own_panel, other_panel] = panels_of([own, other]);
        if parts[own_panel] == parts[other_panel] {
            welds.union(own, other);
            groups.union(own_panel as u32, other_panel as u32);
        } else if parts[other_panel] == Part::Trunk {
            trunk_partners.insert(own, other);
        }
    }
    let roots: Vec<_> = (0..meshes.positions.len() as u32).map(|vertex| welds.find(vertex)).collect();
    let mut members = BTreeMap::<_, Vec<_>>::new();
    for panel in (0..placed.len()).filter(|&panel| parts[panel] != Part::Trunk && placed[panel].is_flat) {
        members.entry(groups.find(panel as u32)).or_default().push(panel);
    }

    let mut shut = Vec::new();
    for panels in members.values() {
        let (sheet, part) = (Sheet { meshes, placed, panels, roots: &roots }, parts[panels[0]]);
        let layout = sheet.ends_and_sides(&sides).and_then(|chains| match part {
            Part::Skirt => skirt(&sheet, chains),
            _ => sleeve(&sheet, chains, &trunk_partners, middle, MIN_PANEL_GAP * step),
        });
        let Some(layout) = layout else { continue };
        panels.iter().zip(layout).for_each(|(&panel, positions)| placed[panel].set_positions(positions));
        let is_own = |vertex: u32| panels.contains(&meshes.panel_of(vertex));
        if part == Part::Skirt {
            move_clear(placed, panels, bodies, step);
            shut.extend(level.iter().filter(|ends| ends.iter().all(|&end| is_own(end))));
        } else {
            shut.extend(level.iter().filter(|ends| ends.iter().any(|&end| is_own(end))));
        }
    }
    shut
}

fn move_clear(placed: &mut [PlacedPanel], panels: &[usize], bodies: &[TriangleBvh], step: f64) {
    let offset = step * placed[panels[0]].outward;
    for _ in 0..ARRANGEMENT_ROUNDS {
        if !panels.iter().any(|&panel| bodies.iter().any(|body| placed[panel].crosses(body))) {
            break;
        }
        panels.iter().for_each(|&panel| placed[panel].transform(|position| position + offset));
    }
}

/// A trapezoid under the middle of the waist, in the plane of the outermost panel. A slim skirt needs none.
fn skirt(sheet: &Sheet<'_>, mut chains: [Chain; 4]) -> Option<Vec<Vec<DVec3>>> {
    if sheet.length(&chains[2]) < sheet.length(&chains[0]) {
        chains.rotate_left(2);
    }
    let [waist, left, hem, right] = chains.each_ref().map(|chain| sheet.length(chain));
    if hem < MIN_FULL_SKIRT_RATIO * waist {
        return None;
    }
    let (outward, height) = (sheet.outward(), 0.5 * (left + right));
    let across = DVec3::Y.cross(outward).try_normalize()?;
    let middle = sheet.position(chains[0][chains[0].len() / 2][0]);
    let between_ends = sheet.position(chains[0][0][0]).midpoint(sheet.position(chains[1][0][0]));
    let heights = sheet.panels.iter().map(|&panel| outward.dot(sheet.placed[panel].centroid() - middle));
    let origin = middle + across * across.dot(between_ends - middle) + outward * heights.fold(0.0, f64::max);

    let half_hem = (0.5 * hem).min(0.5 * waist + SKIRT_LAYOUT_FLARE * height);
    let corners = [[0.5 * waist, 0.0], [-0.5 * waist, 0.0], [-half_hem, -height], [half_hem, -height]]
        .map(|[x, y]| origin + x * across + y * outward.cross(across));
    let boundary = (0..4).flat_map(|index| sheet.spread(&chains[index], corners[index], corners[(index + 1) % 4]));
    sheet.fill(&boundary.collect::<Vec<_>>())
}

/// A strip that starts on the trunk's armhole, and runs the way that the sleeve was placed. If the trunk is in its way, it
/// is lifted. Panels within `gap` overlap.
fn sleeve(
    sheet: &Sheet<'_>,
    mut chains: [Chain; 4],
    trunk_partners: &BTreeMap<u32, u32>,
    middle: DVec3,
    gap: f64,
) -> Option<Vec<Vec<DVec3>>> {
    let armhole = |chain: &Chain| -> Option<Vec<_>> {
        let vertices = chain.iter().map(|edge| edge[0]).chain(chain.last().map(|edge| edge[1]));
        vertices.map(|vertex| Some((vertex, sheet.position(*trunk_partners.get(&vertex)?)))).collect()
    };
    if armhole(&chains[0]).is_none() {
        chains.rotate_left(2);
    }
    let armhole = armhole(&chains[0]).filter(|_| armhole(&chains[2]).is_none())?;
    let (first, last, outward) = (armhole[0].1, armhole[armhole.len() - 1].1, sheet.outward());
    let along = |&[a, b]: &[u32; 2]| sheet.position(b) - sheet.position(a);
    let axis =
        (chains[1].iter().map(along).sum::<DVec3>() - chains[3].iter().map(along).sum::<DVec3>()).try_normalize()?;
    let sideways = (DVec3::X * (first.x - middle.x).signum()).reject_from_normalized(outward).try_normalize()?;

    SLEEVE_LAYOUT_LIFTS.iter().find_map(|&[upper_lift, lower_lift]| {
        let [last_tip, first_tip] = [(last, 1), (first, 3)].map(|(start, side)| {
            let lift = if start.y > first.y.min(last.y) { upper_lift } else { lower_lift };
            start + axis.lerp(sideways, lift).normalize_or_zero() * sheet.length(&chains[side])
        });
        let lines = [(1, last, last_tip), (2, last_tip, first_tip), (3, first_tip, first)];
        let others = lines.into_iter().flat_map(|(index, start, end)| sheet.spread(&chains[index], start, end));
        let layout = sheet.fill(&others.chain(armhole.iter().copied()).collect::<Vec<_>>())?;

        let mut others = (0..sheet.placed.len()).filter(|panel| !sheet.panels.contains(panel));
        let tips = [last_tip, first_tip, last.midpoint(last_tip), first.midpoint(first_tip)];
        let overlaps =
            others.any(|panel| tips.iter().any(|&tip| sheet.placed[panel].bvh.closest_point(tip).distance < gap));
        (!overlaps).then_some(layout)
    })
}
