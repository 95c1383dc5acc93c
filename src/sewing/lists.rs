//! Lists what acts on the garments that are being sewn: their changing rest shape, their stitches and their supports.

use glam::{DVec3, Vec2};

use crate::compute::layout::{SewingSupport, Stitch};
use crate::compute::{BufferId, Buffers};
use crate::mesh::{SewingPlan, previous_edge};
use crate::objects::{Cloth, Objects};
use crate::tuning::forces::SEAM_RELEASE;

pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let (mut corners, mut all_stitches, mut all_supports) = (Vec::new(), Vec::new(), Vec::new());
    for (key, cloth) in objects.cloths.iter().filter(|(_, cloth)| !cloth.is_sewn_up()) {
        corners.extend(cloth.records().sewn_corners(key.slot));
        if let Some(plan) = cloth.welded_mesh.sewing_plan().filter(|_| cloth.is_open && !cloth.is_paused) {
            all_stitches.extend(stitches(cloth, plan).chain(bend_springs(cloth)));
            all_supports.extend(supports(cloth, key.slot, plan));
        }
    }
    buffers.replace_list(encoder, BufferId::SewnCorners, corners);
    buffers.replace_list(encoder, BufferId::Stitches, all_stitches);
    buffers.replace_list(encoder, BufferId::SewingSupports, all_supports);
}

fn stitches(cloth: &Cloth, plan: &SewingPlan) -> impl Iterator<Item = Stitch> {
    let (simulated, first) = (&cloth.mesh.rest().simulated_indices, cloth.allocation.first_vertex());
    plan.stitches.iter().filter_map(move |stitch| {
        let [a, b] = stitch.vertices.map(|vertex| simulated[vertex as usize]);
        (a != b).then_some(Stitch {
            vertices: [first + a?, first + b?],
            opposition: stitch.opposition,
            flat_length: 0.0,
        })
    })
}

/// One for each hinge of the welded mesh that the open mesh lacks.
fn bend_springs(cloth: &Cloth) -> impl Iterator<Item = Stitch> {
    let (open, welded) = (cloth.mesh.rest(), cloth.welded_mesh.rest());
    let on_seams = welded.adjacency.hinges.iter().filter(|edges| open.adjacency.hinge_of[edges[0] as usize].is_none());
    on_seams.map(move |edges| {
        let [first, second] = edges.map(|edge| {
            let (flat, k) = (welded.material_triangles[edge as usize / 3], edge as usize % 3);
            // The tip, from the edge's middle, along and across the edge.
            let (along, tip) = (flat.edge(k).normalize(), 0.5 * (flat.edge(k + 1) - flat.edge(k + 2)));
            Vec2::new(along.dot(tip), along.perp_dot(tip))
        });
        let tip = |edge| cloth.allocation.first_vertex() + open.triangles.as_flattened()[previous_edge(edge) as usize];
        Stitch { vertices: edges.map(tip), opposition: 0.0, flat_length: (first + second).length() }
    })
}

fn supports(cloth: &Cloth, slot: u32, plan: &SewingPlan) -> Vec<SewingSupport> {
    let (rest, pose) = (cloth.mesh.rest(), &cloth.def.pose);
    let mut by_input = vec![SewingSupport::default(); cloth.mesh.positions().len()];
    plan.hanging.iter().cloned().flatten().for_each(|input| by_input[input as usize].weight = 1.0);
    let guided = plan
        .guided
        .iter()
        .map(|(&input, half_space)| (input, half_space.normal, [half_space.offset, half_space.offset - SEAM_RELEASE]));
    let (lifted, outside): (Vec<_>, Vec<_>) = guided.partition(|(.., offsets)| offsets[0] > 0.0);
    let held = plan.held.iter().map(|&input| (input, DVec3::Y, [-plan.slack, 0.0]));
    // A vertex keeps the last of its half-spaces.
    for (input, normal, offsets) in outside.into_iter().chain(held).chain(lifted) {
        let Some(vertex) = rest.simulated_indices[input as usize] else { continue };
        let support = &mut by_input[rest.input_indices[vertex as usize] as usize];
        support.normal = (pose.rotation * normal).as_vec3().into();
        [support.offset, support.final_offset] = offsets.map(|offset| offset as f32);
    }

    let origin = pose.position.round();
    let vertices = cloth.vertices().zip(&rest.input_indices).zip(&rest.positions);
    let supports = vertices.map(|((vertex, &input), &position)| SewingSupport {
        start: (pose.transform(position) - origin).as_vec3().into(),
        vertex,
        origin: origin.as_vec3().into(),
        cloth: slot,
        ..by_input[input as usize]
    });
    supports.filter(|support| support.weight > 0.0 || support.normal != [0.0; 3]).collect()
}
