//! Carries a garment's particles over from its open panels to its welded mesh, on the GPU.

use crate::compute::layout::{NONE, SeamWeld, SubstepUniforms};
use crate::compute::{BufferId, Compute, KernelId};
use crate::objects::Cloth;

/// The cloth is welded, and the GPU still has the particles of its open panels.
pub(crate) fn weld(encoder: &mut wgpu::CommandEncoder, compute: &mut Compute, cloth: &Cloth) {
    let Some(open) = cloth.welded_mesh.open() else { return };
    let (welded, first) = (&cloth.mesh.rest().simulated_indices, cloth.allocation.first_vertex());
    let entries = (0..).zip(&open.rest().input_indices);
    let entries = entries.filter_map(|(open, &input)| Some(SeamWeld { open, welded: first + welded[input as usize]? }));
    let mut entries: Vec<_> = entries.collect();
    entries.sort_by_key(|entry| entry.welded);
    entries.push(SeamWeld { open: NONE, welded: NONE });

    let buffers = &mut compute.buffers;
    buffers.replace_list(encoder, BufferId::SeamWelds, entries);
    buffers.fit(encoder, BufferId::OpenParticles, cloth.reserved.tiles.len() as u32);
    if buffers.check().is_ok() {
        let (source, bytes) = buffers.source(BufferId::Particles, &cloth.reserved.tiles);
        let target = buffers.buffer(BufferId::OpenParticles);
        encoder.copy_buffer_to_buffer(source, bytes.start, target, 0, bytes.end - bytes.start);
        compute.run(encoder, &[KernelId::WeldSeams], SubstepUniforms::default());
    }
}
