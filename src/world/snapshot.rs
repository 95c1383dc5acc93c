//! Saving and restoring.

use super::parts::World;
use crate::error::Result;
use crate::gpu::Readback;
use crate::snapshot;

impl World {
    /// Reads back all that decides how the world goes on, as bytes that every later release restores.
    /// They hold no mesh: [`World::restore`] needs a world with the same cloths.
    pub fn read_snapshot(&mut self, encoder: &mut wgpu::CommandEncoder) -> Readback<Vec<u8>> {
        let (stepper, mut parts) = self.split();
        stepper.upload(encoder, &mut parts).map_or_else(Readback::failed, |()| snapshot::save(encoder, stepper, &parts))
    }

    /// Goes back, or forward, to a snapshot; on the same adapter the run goes on bit for bit.
    ///
    /// The world must hold the snapshot's cloths: the same meshes, added in the same order, and likewise its emitters. Their
    /// fabrics, guides, the pins, constraints, colliders and skeletons, and all settings become the snapshot's. The handles of its
    /// pins, constraints, colliders and skeletons hold again, and those of later ones are stale.
    pub fn restore(&mut self, encoder: &mut wgpu::CommandEncoder, snapshot: &[u8]) -> Result<()> {
        let (stepper, mut parts) = self.split();
        snapshot::restore(encoder, stepper, &mut parts, snapshot)
    }
}
