//! All cloths' springs, as a list for each vertex.

use crate::World;
use crate::error::Result;
use crate::compute::layout::{HalfSpring, NONE, TILE_VERTICES};
use crate::solve::{ActivePasses, Spring, BufferId, springs};

impl World {
    pub(super) fn flush_springs(&mut self, encoder: &mut wgpu::CommandEncoder, needs: &mut ActivePasses) -> Result<()> {
        let mut halves = Vec::new();
        for (_, cloth) in self.cloths.iter() {
            let (adjacency, first) = (&cloth.mesh.rest().adjacency, cloth.at.first_vertex());
            for Spring { ends: [a, b], kind, length, stiffness, knee } in springs(&cloth.material()) {
                for (own, other) in [(a, b), (b, a)] {
                    let spoke =
                        adjacency.spoke_range(own as usize).find(|&spoke| adjacency.spokes[spoke].neighbour == other);
                    let corner = spoke.map_or(NONE, |spoke| cloth.at.corners.start + spoke as u32);
                    halves.push((
                        first + own,
                        HalfSpring {
                            other: first + other,
                            corner,
                            kind,
                            length,
                            stiffness,
                            knee,
                            ..HalfSpring::default()
                        },
                    ));
                }
            }
        }
        if halves.is_empty() {
            return Ok(());
        }
        let heading = self.buffers.tile_end() * TILE_VERTICES + 1;
        self.buffers.check_list(BufferId::Springs, heading as usize + halves.len(), "ends of springs")?;
        halves.sort_by_key(|(vertex, _)| *vertex);
        let starts = (0..heading).map(|vertex| heading + halves.partition_point(|half| half.0 < vertex) as u32);
        let starts = starts.map(|other| HalfSpring { other, ..HalfSpring::default() });
        (needs.springs, needs.far_springs) = (true, halves.iter().any(|(_, half)| half.corner == NONE));
        self.buffers.replace(
            encoder,
            BufferId::Springs,
            &starts.chain(halves.iter().map(|half| half.1)).collect::<Vec<_>>(),
        );
        Ok(())
    }
}
