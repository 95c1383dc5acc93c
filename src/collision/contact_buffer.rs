//! The tables that the contact kernels read, and the room that they write in.

mod tree;

pub(crate) use tree::{Piece, Tree, TreeSizes};

use crate::error::{Error, Result};
use crate::gpu::Watch;
use crate::solve::layout::{COUNT_MOST_CONTACTS, LEDGER_COUNTS};
use crate::solve::{Storage, Table};

/// Enough for most folds. Flat layers on each other need about twice this.
const CONTACTS_A_POINT: u32 = 6;
const LEAST_CONTACTS: u32 = 4096;
/// A link to a contact must fit a float's 24 bits, and 64 threads a group must cover all leaves.
const MOST_ITEMS: u32 = 4_000_000;

/// The list of contacts' length, which grows ahead of need.
pub(crate) struct Room {
    capacity: u32,
    watch: Watch,
}

impl Room {
    pub fn new(device: &wgpu::Device) -> Self {
        Self { capacity: 0, watch: Watch::new(device, u64::from(LEDGER_COUNTS) * 4) }
    }

    pub fn capacity(&self) -> u32 {
        self.capacity
    }

    /// `least` is what the user asked for. The list grows once it has been half full.
    pub fn fit(&mut self, encoder: &mut wgpu::CommandEncoder, storage: &mut Storage, least: Option<u32>, points: u32) {
        let most_wanted = self.watch.take().map_or(0, |counts| counts[COUNT_MOST_CONTACTS as usize]);
        if most_wanted > self.capacity / 2 {
            self.capacity = most_wanted.saturating_mul(3);
        }
        let least = least.unwrap_or((CONTACTS_A_POINT * points).max(LEAST_CONTACTS));
        self.capacity = self.capacity.max(least).min(storage.most_units(Table::Contacts)).min(MOST_ITEMS);
        storage.fit(encoder, Table::Contacts, self.capacity);
    }

    /// After a frame's substeps.
    pub fn watch(&mut self, encoder: &mut wgpu::CommandEncoder, storage: &Storage) {
        self.watch.ask(encoder, storage.buffer(Table::Ledger));
    }
}

/// Refuses a world whose cloths and colliders together have more than the tree can hold.
pub(crate) fn check_room(storage: &Storage, triangles: usize, vertices: usize) -> Result<()> {
    let most_triangles = (storage.most_units(Table::Bounds) / 4 * 3 - 100).min(MOST_ITEMS);
    let most_vertices = storage.most_units(Table::Points).min(MOST_ITEMS);
    if triangles > most_triangles as usize || vertices > most_vertices as usize {
        return Err(Error::TooLarge(format!(
            "cloths and colliders would have about {triangles} triangles and {vertices} vertices in all, but this \
             device holds {most_triangles} and {most_vertices}; use coarser meshes"
        )));
    }
    Ok(())
}
