//! The tables that the contact kernels read, and the room that they write in.

mod tree;

pub(crate) use tree::{Piece, Tree, TreeSizes};

use crate::error::{Error, Result};
use crate::gpu::AsyncCounters;
use crate::compute::layout::{COUNT_MAX_CONTACTS, COUNTER_COUNT};
use crate::solve::{Buffers, BufferId};

/// Enough for most folds. Flat layers on each other need about twice this.
const CONTACTS_A_POINT: u32 = 6;
const LEAST_CONTACTS: u32 = 4096;
/// A link to a contact must fit a float's 24 bits, and 64 threads a group must cover all leaves.
const MOST_ITEMS: u32 = 4_000_000;

/// The list of contacts' length, which grows ahead of need.
pub(crate) struct Room {
    capacity: u32,
    watch: AsyncCounters,
}

impl Room {
    pub fn new(device: &wgpu::Device) -> Self {
        Self { capacity: 0, watch: AsyncCounters::new(device, u64::from(COUNTER_COUNT) * 4) }
    }

    pub fn capacity(&self) -> u32 {
        self.capacity
    }

    /// `least` is what the user asked for. The list grows once it has been half full.
    pub fn fit(&mut self, encoder: &mut wgpu::CommandEncoder, buffers: &mut Buffers, least: Option<u32>, points: u32) {
        let most_wanted = self.watch.take().map_or(0, |counts| counts[COUNT_MAX_CONTACTS as usize]);
        if most_wanted > self.capacity / 2 {
            self.capacity = most_wanted.saturating_mul(3);
        }
        let least = least.unwrap_or((CONTACTS_A_POINT * points).max(LEAST_CONTACTS));
        self.capacity = self.capacity.max(least).min(buffers.max_units(BufferId::Contacts)).min(MOST_ITEMS);
        buffers.fit(encoder, BufferId::Contacts, self.capacity);
    }

    /// After a frame's substeps.
    pub fn watch(&mut self, encoder: &mut wgpu::CommandEncoder, buffers: &Buffers) {
        self.watch.ask(encoder, buffers.buffer(BufferId::Counters));
    }
}

/// Refuses a world whose cloths and colliders together have more than the tree can hold.
pub(crate) fn check_room(buffers: &Buffers, triangles: usize, vertices: usize) -> Result<()> {
    let most_triangles = (buffers.max_units(BufferId::BvhNodes) / 4 * 3 - 100).min(MOST_ITEMS);
    let most_vertices = buffers.max_units(BufferId::Points).min(MOST_ITEMS);
    if triangles > most_triangles as usize || vertices > most_vertices as usize {
        return Err(Error::TooLarge(format!(
            "cloths and colliders would have about {triangles} triangles and {vertices} vertices in all, but this \
             device holds {most_triangles} and {most_vertices}; use coarser meshes"
        )));
    }
    Ok(())
}
