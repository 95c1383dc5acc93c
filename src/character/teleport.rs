//! Applies the cloths' pending teleports on the GPU.

use std::mem::offset_of;

use crate::compute::layout::{self, SubstepUniforms, Teleport};
use crate::compute::{BufferId, Compute, KernelId};
use crate::objects::{Objects, split_pose};

/// Returns whether any cloth was teleported.
pub(crate) fn apply(encoder: &mut wgpu::CommandEncoder, objects: &mut Objects, compute: &mut Compute) -> bool {
    if objects.cloths.values().all(|cloth| cloth.teleport.is_none()) {
        return false;
    }
    let mut teleports = vec![Teleport::default(); compute.cloth_count() as usize];
    for (key, cloth) in objects.cloths.iter_mut() {
        if let Some([start, end]) = cloth.teleport.take() {
            teleports[key.slot as usize] =
                Teleport { start: split_pose(&start), end: split_pose(&end), is_pending: 1, ..Teleport::default() };
        }
    }
    compute.buffers.replace(encoder, BufferId::Teleports, &teleports);
    compute.run(encoder, &[KernelId::Teleport], SubstepUniforms::default());
    let origin = offset_of!(layout::Cloth, state.origin);
    for (slot, teleport) in (0..).zip(&teleports).filter(|(_, teleport)| teleport.is_pending != 0) {
        compute.buffers.patch(encoder, BufferId::Cloths, slot, origin, &teleport.end.integer);
    }
    true
}
