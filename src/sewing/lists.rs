//! Lists what acts on the garments that are being sewn: their changing rest shape, their stitches and their supports.

use crate::compute::layout::{SewingSupport, Stitch};
use crate::compute::{BufferId, Buffers};
use crate::mesh::SewingPlan;
use crate::objects::{Cloth, Objects};

pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let (mut corners, mut all_stitches, mut all_supports) = (Vec::new(), Vec::new(), Vec::new());
    for (key, cloth) in objects.cloths.iter().filter(|(_, cloth)| !cloth.is_sewn_up()) {
        corners.extend(cloth.records().sewn_corners(key.slot));
        if let Some(plan) = cloth.welded_mesh.sewing_plan().filter(|_| cloth.is_open && !cloth.is_paused) {
            all_stitches.extend(stitches(cloth, plan));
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
        Some(Stitch { vertices: [first + a?, first + b?], opposition: stitch.opposition, ..Stitch::default() })
    })
}

fn supports(cloth: &Cloth, slot: u32, plan: &SewingPlan) -> Vec<SewingSupport> {
    let (rest, pose) = (cloth.mesh.rest(), &cloth.def.pose);
    let mut by_input = vec![SewingSupport::default(); cloth.mesh.positions().len()];
    plan.hanging.iter().cloned().flatten().for_each(|input| by_input[input as usize].weight = 1.0);
    for (&input, half_space) in &plan.half_spaces {
        let support = &mut by_input[input as usize];
        (support.normal, support.offset) = ((pose.rotation * half_space.normal).as_vec3().into(), half_space.offset as f32);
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
