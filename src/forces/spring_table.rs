//! All cloths' springs, in compressed rows: a list for each vertex.

use crate::compute::layout::{HalfSpring, NONE};
use crate::compute::{BufferId, Buffers};
use crate::elements::{ClothMaterial, Spring, springs};
use crate::error::Result;
use crate::objects::Objects;

/// Each spring as each of its two ends has it, with that end's vertex, and sorted by it.
pub(super) fn half_springs(objects: &Objects) -> Vec<(u32, HalfSpring)> {
    let mut halves = Vec::new();
    for cloth in objects.cloths.values() {
        let (adjacency, first) = (&cloth.mesh.rest().adjacency, cloth.allocation.first_vertex());
        for Spring { ends: [a, b], kind, length, stiffness, knee } in
            springs(&ClothMaterial { rest: &cloth.scaled_rest(), ..cloth.material() })
        {
            for (own, other) in [(a, b), (b, a)] {
                let spoke =
                    adjacency.spoke_range(own as usize).find(|&spoke| adjacency.spokes[spoke].neighbour == other);
                let corner = spoke.map_or(NONE, |spoke| cloth.allocation.corners.start + spoke as u32);
                let other = first + other;
                halves.push((
                    first + own,
                    HalfSpring { other, corner, kind, length, stiffness, knee, ..Default::default() },
                ));
            }
        }
    }
    halves.sort_by_key(|(vertex, _)| *vertex);
    halves
}

/// The table opens with a header: an entry for each vertex and one more, whose `other` is where its springs start.
pub(super) fn upload(
    encoder: &mut wgpu::CommandEncoder,
    buffers: &mut Buffers,
    halves: &[(u32, HalfSpring)],
) -> Result<()> {
    let header = buffers.vertex_end() + 1;
    buffers.check_list(BufferId::Springs, header as usize + halves.len(), "ends of springs")?;
    buffers.reserve(encoder, BufferId::Springs, header + halves.len() as u32)?;
    let starts = (0..header).map(|vertex| header + halves.partition_point(|half| half.0 < vertex) as u32);
    let starts = starts.map(|other| HalfSpring { other, ..HalfSpring::default() });
    buffers.replace(encoder, BufferId::Springs, &starts.chain(halves.iter().map(|half| half.1)).collect::<Vec<_>>());
    Ok(())
}
