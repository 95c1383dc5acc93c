//! The size of the contact buffer, which grows ahead of need.

use super::capacity::MAX_ITEMS;
use crate::compute::layout::{COUNT_MAX_CONTACTS, COUNTER_COUNT};
use crate::compute::{BufferId, Buffers, Compute};
use crate::error::Result;
use crate::gpu::AsyncCounters;
use crate::tuning::collision::{CONTACT_GROWTH, CONTACTS_PER_VERTEX, MIN_CONTACTS};

#[derive(Default)]
pub(super) struct ContactBuffer {
    /// Besides the reserved entries.
    capacity: u32,
    /// The first entries, one for each vertex pair constraint and each vertex on a body, which no overflow may take away.
    reserved: u32,
    counters: Option<AsyncCounters>,
}

impl ContactBuffer {
    pub fn capacity(&self) -> u32 {
        self.capacity
    }

    pub fn reserved(&self) -> u32 {
        self.reserved
    }

    /// Grows the buffer to the user's `requested` capacity, and beyond once it has been half full.
    pub fn fit(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        requested: Option<u32>,
        vertices: u32,
        reserved: u32,
        has_bodies: bool,
    ) -> Result<()> {
        // With bodies each contact has a second entry, for its arms.
        let entries = 1 + u32::from(has_bodies);
        let max = (buffers.max_units(BufferId::Contacts) / entries).min(MAX_ITEMS).saturating_sub(reserved);
        let min = requested.unwrap_or((CONTACTS_PER_VERTEX * vertices).max(MIN_CONTACTS)).min(max);
        buffers.reserve(encoder, BufferId::Contacts, entries * (reserved + self.capacity.clamp(min, max)))?;
        (self.capacity, self.reserved) = (self.capacity.min(max), reserved);
        let counts = self.counters.as_mut().and_then(AsyncCounters::poll);
        let peak = counts.map_or(0, |counts| counts[COUNT_MAX_CONTACTS as usize]);
        let grown = peak.saturating_mul(CONTACT_GROWTH).min(max);
        // With no memory to grow into, substeps overflow, which is safe and counted.
        if peak > self.capacity / 2
            && buffers.reserve(encoder, BufferId::Contacts, entries * (reserved + grown)).is_ok()
        {
            self.capacity = grown;
        }
        self.capacity = self.capacity.max(min);
        Ok(())
    }

    /// Starts a read-back of the peak contact count, after a frame's substeps.
    pub fn request_peak(&mut self, encoder: &mut wgpu::CommandEncoder, compute: &Compute) {
        let create = || AsyncCounters::new(&compute.device, u64::from(COUNTER_COUNT) * 4).ok();
        self.counters = self.counters.take().or_else(create);
        if let Some(counters) = &mut self.counters {
            counters.request(encoder, compute.buffers.buffer(BufferId::Counters));
        }
    }
}
