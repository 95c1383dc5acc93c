//! The size of the contact buffer, which grows ahead of need.

use super::capacity::MAX_ITEMS;
use crate::compute::layout::{COUNT_MAX_CONTACTS, COUNTER_COUNT};
use crate::compute::{BufferId, Buffers};
use crate::gpu::AsyncCounters;
use crate::tuning::collision::{CONTACT_GROWTH, CONTACTS_PER_VERTEX, MIN_CONTACTS};

pub(super) struct ContactBuffer {
    capacity: u32,
    counters: AsyncCounters,
}

impl ContactBuffer {
    pub fn new(device: &wgpu::Device) -> Self {
        Self { capacity: 0, counters: AsyncCounters::new(device, u64::from(COUNTER_COUNT) * 4) }
    }

    pub fn capacity(&self) -> u32 {
        self.capacity
    }

    /// Grows the buffer to the user's `requested` capacity, and beyond once it has been half full.
    pub fn fit(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        requested: Option<u32>,
        vertices: u32,
    ) {
        let peak = self.counters.poll().map_or(0, |counts| counts[COUNT_MAX_CONTACTS as usize]);
        if peak > self.capacity / 2 {
            self.capacity = peak.saturating_mul(CONTACT_GROWTH);
        }
        let min = requested.unwrap_or((CONTACTS_PER_VERTEX * vertices).max(MIN_CONTACTS));
        self.capacity = self.capacity.max(min).min(buffers.max_units(BufferId::Contacts)).min(MAX_ITEMS);
        buffers.fit(encoder, BufferId::Contacts, self.capacity);
    }

    /// Starts a read-back of the peak contact count, after a frame's substeps.
    pub fn request_peak(&mut self, encoder: &mut wgpu::CommandEncoder, buffers: &Buffers) {
        self.counters.request(encoder, buffers.buffer(BufferId::Counters));
    }
}
