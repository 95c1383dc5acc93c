//! The vertex colouring that the incomplete Cholesky factorisation is swept by.

use crate::compute::{BufferId, Buffers};
use crate::error::Result;
use crate::objects::Objects;
use crate::solver::graph_colouring::colours;

/// Returns how many colours there are.
pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) -> Result<u32> {
    let mut all = vec![0; buffers.vertex_end() as usize];
    for cloth in objects.cloths.values() {
        let (adjacency, vertices) = (&cloth.mesh.rest().adjacency, cloth.vertices());
        let one_ring = |vertex: u32| {
            let neighbours =
                adjacency.spokes[adjacency.spoke_range(vertex as usize)].iter().map(|spoke| spoke.neighbour);
            [vertex].into_iter().chain(neighbours).collect()
        };
        let rings: Vec<Vec<u32>> = (0..vertices.len() as u32).map(one_ring).collect();
        let own = colours(rings.len(), rings.iter().map(|ring| (&ring[..], 1)))?;
        all[vertices.start as usize..vertices.end as usize].copy_from_slice(&own);
    }
    buffers.replace(encoder, BufferId::Colours, &all);
    Ok(all.iter().max().map_or(0, |last| last + 1))
}
