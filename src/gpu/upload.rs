//! Writes to buffers in the encoder's own order.
//!
//! `Queue::write_buffer` lands before the whole submission, so a second step in one submission
//! would overwrite the first one's data. Each write gets its own staging space and a recorded copy.

use std::sync::Arc;

use wgpu::util::DeviceExt;

use super::create_buffer;

const POOL_SIZE: usize = 64;
const MIN_POOLED_BYTES: u64 = 1 << 10;
const MAX_POOLED_BYTES: u64 = 1 << 16;

pub(crate) struct Uploader {
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// A buffer is in use while an encoder or submission holds a clone of its `Arc`.
    pool: Vec<Arc<wgpu::Buffer>>,
}

impl Uploader {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { device: device.clone(), queue: queue.clone(), pool: Vec::new() }
    }

    pub fn write(&mut self, encoder: &mut wgpu::CommandEncoder, target: &wgpu::Buffer, offset: u64, bytes: &[u8]) {
        let size = bytes.len() as u64;
        if size == 0 {
            return;
        }
        if size > MAX_POOLED_BYTES {
            let usage = wgpu::BufferUsages::COPY_SRC;
            let descriptor = wgpu::util::BufferInitDescriptor { label: Some("toile upload"), contents: bytes, usage };
            encoder.copy_buffer_to_buffer(&self.device.create_buffer_init(&descriptor), 0, target, offset, size);
            return;
        }
        let staging = self.idle_buffer(size.next_power_of_two().max(MIN_POOLED_BYTES));
        self.queue.write_buffer(&staging, 0, bytes);
        encoder.copy_buffer_to_buffer(&staging, 0, target, offset, size);
        encoder.on_submitted_work_done(move || drop(staging));
    }

    fn idle_buffer(&mut self, size: u64) -> Arc<wgpu::Buffer> {
        if let Some(idle) = self.pool.iter().find(|buffer| buffer.size() == size && Arc::strong_count(buffer) == 1) {
            return idle.clone();
        }
        let usage = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
        let buffer = Arc::new(create_buffer(&self.device, "toile upload", size, usage));
        if self.pool.len() < POOL_SIZE {
            self.pool.push(buffer.clone());
        }
        buffer
    }

    /// Lets go of the staging space that a one-off burst of writes left behind.
    pub fn trim(&mut self) {
        self.pool.clear();
    }

    pub fn bytes(&self) -> u64 {
        self.pool.iter().map(|buffer| buffer.size()).sum()
    }
}
