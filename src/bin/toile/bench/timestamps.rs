//! The device's own time for a frame, by timestamps before and after it.

use std::time::Duration;

use toile::{Gpu, wgpu};

pub struct FrameTimer {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    mapped: wgpu::Buffer,
    nanoseconds_per_tick: f64,
}

impl FrameTimer {
    /// None on a device without timestamps.
    pub fn new(Gpu { device, queue, .. }: &Gpu) -> Option<Self> {
        use wgpu::BufferUsages as Usages;
        device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| {
            let [resolved, mapped] = [Usages::QUERY_RESOLVE | Usages::COPY_SRC, Usages::MAP_READ | Usages::COPY_DST]
                .map(|usage| {
                    device.create_buffer(&wgpu::BufferDescriptor {
                        label: None,
                        size: 16,
                        usage,
                        mapped_at_creation: false,
                    })
                });
            let queries = device.create_query_set(&wgpu::QuerySetDescriptor {
                label: None,
                ty: wgpu::QueryType::Timestamp,
                count: 2,
            });
            Self { queries, resolved, mapped, nanoseconds_per_tick: queue.get_timestamp_period().into() }
        })
    }

    fn stamp(&self, encoder: &mut wgpu::CommandEncoder, index: u32) {
        let writes = wgpu::ComputePassTimestampWrites {
            query_set: &self.queries,
            beginning_of_pass_write_index: None,
            end_of_pass_write_index: Some(index),
        };
        drop(encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes: Some(writes) }));
    }

    pub fn begin(&self, encoder: &mut wgpu::CommandEncoder) {
        self.stamp(encoder, 0);
    }

    pub fn end(&self, encoder: &mut wgpu::CommandEncoder) {
        self.stamp(encoder, 1);
        encoder.resolve_query_set(&self.queries, 0..2, &self.resolved, 0);
        encoder.copy_buffer_to_buffer(&self.resolved, 0, &self.mapped, 0, 16);
        encoder.map_buffer_on_submit(&self.mapped, wgpu::MapMode::Read, .., drop);
    }

    /// Once the frame has run. None if the device wrote no usable timestamps, as some do for an empty pass.
    pub fn take(&self) -> Option<Duration> {
        let bytes = self.mapped.get_mapped_range(..);
        #[cfg(not(all(feature = "wgpu-29", not(feature = "wgpu-31"))))]
        let bytes = bytes.ok()?;
        let [start, end]: [u64; 2] = bytemuck::pod_read_unaligned(&bytes);
        drop(bytes);
        self.mapped.unmap();
        (start != 0 && end > start)
            .then(|| Duration::from_nanos(((end - start) as f64 * self.nanoseconds_per_tick) as u64))
    }
}
