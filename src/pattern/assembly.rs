//! From meshed panels to a garment: arranges the panels, and plans the order in which their seams close.

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};

use glam::{DVec3, DVec4};

use super::arrangement::{Surroundings, arrange, inset_touching};
use super::layout::lay_out;
use super::meshing::PanelMeshes;
use super::narrowing::Narrowing;
use super::panel::Panel;
use super::placed_panel::PlacedPanel;
use super::silhouette::SeamVertex;
use crate::error::Result;
use crate::mesh::{ClothMesh, Garment, HalfSpace, Mesh, SewingPlan, Stitch, TriangleBvh, UnionFind, aabb};
use crate::tuning::pattern::{ARRANGEMENT_STEP, LAYER_DELAY, LEVEL_SEAM_SINE, MIN_ROUND_OPPOSITION, TOUCHING_DISTANCE};

/// Gives the garment's mesh, and its panels where sewing starts. `edge_length` is that of the scaled garment.
pub(super) fn assemble(
    meshes: PanelMeshes,
    panels: &[Panel],
    surroundings: &Surroundings,
    is_rough: bool,
    edge_length: f64,
) -> Result<(ClothMesh, Vec<PlacedPanel>)> {
    let [low, high] = aabb(meshes.positions.iter().copied());
    let place = |(index, panel): (usize, &Panel)| {
        let vertices = &meshes.panels[index].vertices;
        let positions = meshes.positions[vertices.start as usize..vertices.end as usize].to_vec();
        PlacedPanel::new(positions, meshes.local_triangles(index), low.midpoint(high), panel.hangs)
    };
    let mut placed: Vec<_> = panels.iter().enumerate().map(place).collect();
    let stitch = |&vertices: &[u32; 2]| Stitch {
        vertices,
        opposition: placed[meshes.panel_of(vertices[0])].opposition(&placed[meshes.panel_of(vertices[1])]),
    };
    let stitches = meshes.stitches.iter().map(stitch).collect();

    let is_touching = |&&[a, b]: &&[u32; 2]| {
        let is_one_panel = meshes.panel_of(a) == meshes.panel_of(b);
        is_one_panel
            && meshes.positions[a as usize].distance(meshes.positions[b as usize]) < TOUCHING_DISTANCE * edge_length
    };
    let touching: HashSet<u32> = meshes.stitches.iter().filter(is_touching).flatten().copied().collect();
    let touches_partner = |panel: usize, vertex| touching.contains(&(meshes.panels[panel].vertices.start + vertex));
    inset_touching(&mut placed, touches_partner, edge_length);
    arrange(&mut placed, &inner_to_outer(&meshes, panels), surroundings, is_rough, edge_length);
    let shut = if is_rough {
        lay_out(&meshes, &mut placed, &surroundings.bodies, low.midpoint(high), ARRANGEMENT_STEP * edge_length)
    } else {
        Vec::new()
    };

    let hanging = meshes.panels.iter().zip(panels).filter(|(_, panel)| panel.hangs && !meshes.held.is_empty());
    let is_covered = |panel: &PlacedPanel| {
        let [inner_low, inner_high] = aabb(panel.positions.iter().copied());
        is_rough
            && inner_low.truncate().cmple(high.truncate()).all()
            && low.truncate().cmple(inner_high.truncate()).all()
    };
    let covered = surroundings.inner.iter().filter(|(panel, _)| is_covered(panel));
    let guide = |placed: &[PlacedPanel]| half_spaces(&meshes, placed, &surroundings.bodies, low.midpoint(high));
    let mut guided = guide(&placed);
    let mut start = placed.clone();
    if is_rough {
        let positions: Vec<_> = placed.iter().flat_map(|panel| &panel.positions).collect();
        let moves = guided.iter().filter(|&(&vertex, own)| {
            !panels[meshes.panel_of(vertex)].hangs && own.offset > 0.0 && own.normal.y.abs() <= LEVEL_SEAM_SINE
        });
        let moves = moves.map(|(&vertex, own)| [*positions[vertex as usize], own.offset * own.normal]);
        let narrowing = Narrowing::new(low.midpoint(high), moves);
        narrowing.narrow(&mut placed);
        guided = guide(&placed);
        start = narrowing.curled(&placed, surroundings);
    }
    let plan = SewingPlan {
        stitches,
        hanging: hanging.map(|(panel, _)| panel.vertices.clone()).collect(),
        // Trousers that are placed too high must come down for their crotch to close.
        slack: guided.values().filter(|own| own.offset > 0.0).map(|own| -own.offset * own.normal.y).fold(0.0, f64::max),
        guided,
        slides: is_rough,
        held: meshes.held.clone(),
        delay: covered.map(|(_, delay)| delay + LAYER_DELAY).fold(0.0, f64::max),
    };
    let closed_positions = seam_midpoints(&meshes);
    let positions = start.iter().flat_map(|panel| &panel.positions).map(|position| position.as_vec3().into());
    let open = Mesh::new(positions.collect(), meshes.triangles)?.with_texcoords(&meshes.texcoords)?;
    let open = open.with_regions(meshes.regions)?.with_rest_scales(meshes.rest_scales)?;
    let garment =
        Garment { open, shut, closed_positions, edge_scales: meshes.edge_scales, panels: meshes.panels, plan };
    // A later garment is laid over flat panels, so each is taken in the plane of its outermost point.
    for (flat, curled) in placed.iter_mut().zip(&start) {
        let heights = flat.positions.iter().zip(&curled.positions).map(|(&own, &moved)| flat.outward.dot(moved - own));
        let offset = heights.fold(0.0, f64::max) * flat.outward;
        flat.transform(|position| position + offset);
    }
    Ok((ClothMesh::sewn(garment)?, placed))
}

/// The seams between a front and a back may not pass behind a body's silhouette.
fn half_spaces(
    meshes: &PanelMeshes,
    placed: &[PlacedPanel],
    bodies: &[TriangleBvh],
    middle: DVec3,
) -> BTreeMap<u32, HalfSpace> {
    let positions: Vec<_> = placed.iter().flat_map(|panel| panel.positions.iter().copied()).collect();
    let boundary: HashSet<_> = meshes.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    let mut seam_vertices = BTreeMap::new();
    for [own, other] in meshes.sewn_segments.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
        let [panel, partner] = [own, other].map(|ends| &placed[meshes.panel_of(ends[0])]);
        if panel.is_flat && panel.opposition(partner) > MIN_ROUND_OPPOSITION {
            let along = positions[own[1] as usize] - positions[own[0] as usize];
            let across = along.cross(panel.normal()) * if boundary.contains(&own) { 1.0 } else { -1.0 };
            for (vertex, sewn_to) in own.into_iter().zip(other) {
                let position = positions[vertex as usize];
                let depth = 0.5 * panel.outward.dot(position - positions[sewn_to as usize]);
                seam_vertices
                    .entry(vertex)
                    .or_insert(SeamVertex { panel, bodies, position, across: DVec3::ZERO, depth })
                    .across += across;
            }
        }
    }
    seam_vertices.into_iter().filter_map(|(vertex, seam)| Some((vertex, seam.half_space(middle)?))).collect()
}

/// The panels by their distance in seams from the trunk, so that a sleeve lies over the bodice and a cuff over the sleeve.
/// The search starts from the highest panel near the middle, and from a hanging one only if there is no other.
fn inner_to_outer(meshes: &PanelMeshes, panels: &[Panel]) -> Vec<usize> {
    let links: BTreeSet<_> = meshes.stitches.iter().map(|ends| ends.map(|vertex| meshes.panel_of(vertex))).collect();
    let centrality = |panel: usize| {
        let vertices = &meshes.panels[panel].vertices;
        let [low, high] = aabb(meshes.positions[vertices.start as usize..vertices.end as usize].iter().copied());
        high.y - low.midpoint(high).x.abs() - f64::from(u8::from(panels[panel].hangs))
    };
    let mut roots: Vec<_> = (0..panels.len()).collect();
    roots.sort_by(|&a, &b| centrality(b).total_cmp(&centrality(a)));
    let (mut order, mut is_listed) = (Vec::new(), vec![false; panels.len()]);
    for root in roots {
        let mut queue = VecDeque::from([root]);
        while let Some(panel) = queue.pop_front() {
            if !std::mem::replace(&mut is_listed[panel], true) {
                order.push(panel);
                queue.extend(links.iter().filter(|link| link.contains(&panel)).map(|[a, b]| a + b - panel));
            }
        }
    }
    order
}

/// The vertices as placed, with those of each stitch at their mean.
fn seam_midpoints(meshes: &PanelMeshes) -> Vec<[f32; 3]> {
    let mut welds = UnionFind::new(meshes.positions.len());
    meshes.stitches.iter().for_each(|&[a, b]| welds.union(a, b));
    let roots: Vec<_> = (0..meshes.positions.len() as u32).map(|vertex| welds.find(vertex) as usize).collect();
    let mut sums = vec![DVec4::ZERO; roots.len()];
    roots.iter().zip(&meshes.positions).for_each(|(&root, position): (_, &DVec3)| sums[root] += position.extend(1.0));
    roots.iter().map(|&root| (sums[root].truncate() / sums[root].w).as_vec3().into()).collect()
}
