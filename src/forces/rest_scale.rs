//! The regions whose rest length the host scales.

use crate::compute::{BufferId, Buffers};
use crate::error::Result;
use crate::handle::ClothId;
use crate::objects::Objects;

/// Refuses to scale a region of `added` if the list of corners might then not fit.
pub(crate) fn check_capacity(objects: &Objects, added: ClothId, buffers: &Buffers) -> Result<()> {
    let scaled = objects.cloths.iter().filter(|(key, cloth)| *key == added.0 || !cloth.rest_scales.is_empty());
    let corners = scaled.map(|(_, cloth)| 3 * cloth.mesh.triangles().len()).sum();
    buffers.check_list(BufferId::ScaledCorners, corners, "corners of cloths with a changing `rest_scale`")
}

/// Lists their corners.
pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let (mut corners, mut next_index) = (Vec::new(), 0..);
    for cloth in objects.cloths.values().filter(|cloth| !cloth.rest_scales.is_empty()) {
        let indices = cloth.rest_scales.keys().copied().zip(&mut next_index).collect();
        corners.extend(cloth.records().scaled_corners(&indices));
    }
    buffers.replace_list(encoder, BufferId::ScaledCorners, corners);
}

/// Moves the scales to their targets, over a frame that has substeps.
pub(crate) fn advance(encoder: &mut wgpu::CommandEncoder, objects: &mut Objects, buffers: &mut Buffers) {
    let scales = objects.cloths.values_mut().flat_map(|cloth| cloth.rest_scales.values_mut());
    let spans: Vec<_> =
        scales.map(|scale| [std::mem::replace(&mut scale.reached, scale.target), scale.target]).collect();
    if !spans.is_empty() {
        buffers.replace(encoder, BufferId::RestScales, &spans);
    }
}
