//! Uploads the frames of pins.

use crate::compute::layout::{CentredVertex, PinFrame, SubstepUniforms};
use crate::compute::{BufferId, Compute, KernelId};
use crate::objects::{Objects, Pin, pin_tag};

/// `lead` is how far the simulation is ahead of the displayed time, in substeps.
pub(crate) fn upload_frames(
    encoder: &mut wgpu::CommandEncoder,
    objects: &mut Objects,
    compute: &mut Compute,
    lead: f32,
) {
    let frames: Vec<_> = objects.pins.slots().map(|pin| pin.map_or_else(PinFrame::default, Pin::record)).collect();
    compute.buffers.replace(encoder, BufferId::PinFrames, &frames);
    let centred = centred_vertices(objects);
    if !centred.is_empty() {
        compute.buffers.fit(encoder, BufferId::PinPivots, frames.len() as u32);
        compute.buffers.replace_list(encoder, BufferId::CentredVertices, centred);
        compute.run(encoder, &[KernelId::CentrePins], SubstepUniforms { lead, ..SubstepUniforms::default() });
    }
}

fn centred_vertices(objects: &mut Objects) -> Vec<CentredVertex> {
    let mut entries = Vec::new();
    for (key, pin) in objects.pins.iter_mut().filter(|(_, pin)| pin.timing.is_centred && pin.timing.is_holding) {
        let Ok(cloth) = objects.cloths.get(pin.cloth.0) else { continue };
        let is_due = std::mem::take(&mut pin.timing.needs_centre).into();
        entries.extend(pin.vertices.iter().enumerate().map(|(index, vertex)| CentredVertex {
            vertex: cloth.allocation.first_vertex() + vertex,
            count: if index == 0 { pin.vertices.len() as u32 } else { 0 },
            cloth: pin.cloth.0.slot,
            pin_tag: pin_tag(key),
            is_due,
        }));
    }
    entries
}
