//! The counters of the collision kernels: clearing them, and reading them back.

use crate::compute::layout::{
    COUNT_CONTACTS, COUNT_CROSSINGS, COUNT_FORCED_STEPS, COUNT_IGNORED_VERTICES, COUNT_MAX_CONTACTS,
    COUNT_OVERFLOWED_STEPS, COUNT_SLEEPERS, COUNT_WHEN_AWAKE, COUNTER_COUNT,
};
use crate::compute::{BufferId, Buffers, Compute};
use crate::gpu::Readback;

/// How contact is going, over the whole world. Steps are counted from its start or the last reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ContactStatistics {
    /// Of the cloths that were awake in the last substep that had any. Vertices that lie on an analytic shape are not among them.
    pub contacts: u32,
    /// How many contacts there is room for. It grows by itself.
    pub capacity: u32,
    /// Substeps with more contacts than room. Nothing crossed in them, but they had no friction
    /// or thickness.
    pub overflowed_steps: u32,
    /// Edges that were through a face when the last substep began, once for each of their own faces.
    pub crossings: u32,
    /// Substeps in which pins or colliders left cloth no way to keep clear.
    pub forced_steps: u32,
    /// Vertices in a host's buffer that were no numbers, or out of reach, and were left where they were.
    pub ignored_vertices: u32,
}

#[derive(Default)]
pub(super) struct Counters {
    /// The world was reset, and the GPU's counts are from before that.
    is_reset: bool,
    /// The GPU holds the counts of a substep, besides the running totals.
    has_substep_counts: bool,
}

impl Counters {
    pub fn reset(&mut self) {
        self.is_reset = true;
    }

    /// Makes the counters ready for any kernel or read-back.
    pub fn prepare(&mut self, encoder: &mut wgpu::CommandEncoder, buffers: &mut Buffers) {
        buffers.fit(encoder, BufferId::Counters, COUNTER_COUNT + 1);
        if std::mem::take(&mut self.is_reset) {
            buffers.clear(encoder, BufferId::Counters, &(0..COUNTER_COUNT));
        }
    }

    /// A frame without the collision kernels clears the last substep's counts, which no kernel then would.
    pub fn begin_frame(&mut self, encoder: &mut wgpu::CommandEncoder, buffers: &mut Buffers, has_contact: bool) {
        self.prepare(encoder, buffers);
        if std::mem::replace(&mut self.has_substep_counts, has_contact) && !has_contact {
            buffers.clear(encoder, BufferId::Counters, &(0..COUNT_MAX_CONTACTS));
        }
    }

    pub fn read(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        compute: &mut Compute,
        capacity: u32,
    ) -> Readback<ContactStatistics> {
        self.prepare(encoder, &mut compute.buffers);
        let cloths = compute.cloth_count().max(1);
        compute.read(encoder, BufferId::Counters, &(0..COUNTER_COUNT), move |counts: Vec<u32>| {
            let first = if counts[COUNT_SLEEPERS as usize] >= cloths { COUNT_WHEN_AWAKE } else { 0 };
            ContactStatistics {
                contacts: counts[(first + COUNT_CONTACTS) as usize],
                capacity,
                overflowed_steps: counts[COUNT_OVERFLOWED_STEPS as usize],
                crossings: counts[(first + COUNT_CROSSINGS) as usize],
                forced_steps: counts[COUNT_FORCED_STEPS as usize],
                ignored_vertices: counts[COUNT_IGNORED_VERTICES as usize],
            }
        })
    }
}
