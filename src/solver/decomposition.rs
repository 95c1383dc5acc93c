//! The table in which the GPU finds the connected components of the matrix, and reading them back.

use crate::compute::layout::{ComponentVertex, NONE};
use crate::compute::{BufferId, Compute};
use crate::error::{Error, Result};
use crate::gpu::Readback;
use crate::objects::Cloth;

/// Gives every vertex an entry of no cloth, or empties the table if decomposition is not `wanted`.
pub(super) fn upload(encoder: &mut wgpu::CommandEncoder, compute: &mut Compute, wanted: bool) -> Result<()> {
    if wanted && compute.truncates_loops {
        let cause = "needs long loops, which this driver cuts short; use Mesa 25 or later, or leave it off";
        return Err(Error::invalid("decomposition", cause));
    }
    let count = if wanted { compute.buffers.vertex_end() } else { 0 };
    compute.buffers.check_list(BufferId::Components, count as usize, "vertices to decompose")?;
    compute.buffers.reserve(encoder, BufferId::Components, count)?;
    let unused = ComponentVertex { cloth: NONE, parent: NONE, ..ComponentVertex::default() };
    compute.buffers.replace_list(encoder, BufferId::Components, vec![unused; count as usize]);
    Ok(())
}

/// Each input vertex's component in the last solve. The table must have been uploaded with decomposition on.
pub(crate) fn read_components(
    encoder: &mut wgpu::CommandEncoder,
    compute: &Compute,
    cloth: &Cloth,
) -> Readback<Vec<Option<u32>>> {
    let mesh = cloth.mesh.clone();
    compute.read(encoder, BufferId::Components, &cloth.vertices(), move |vertices: Vec<ComponentVertex>| {
        let root = |simulated: &Option<u32>| Some(vertices[(*simulated)? as usize].parent).filter(|&root| root != NONE);
        mesh.rest().simulated_indices.iter().map(root).collect()
    })
}
