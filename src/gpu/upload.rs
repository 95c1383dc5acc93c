//! Writes to buffers in the encoder's own order.
//!
//! `Queue::write_buffer` lands before the whole submission, so a second step in one submission
//! would overwrite the first one's data. Each write gets its own staging space and a recorded copy.

use std::sync::Arc;

use super::buffer::create_buffer;
use super::errors::catch_errors;
use crate::error::{Error, Result};

const POOL_SIZE: usize = 64;
const MIN_POOLED_BYTES: u64 = 1 << 10;
const MAX_POOLED_BYTES: u64 = 1 << 16;

#[derive(Clone)]
struct Staging {
    buffer: wgpu::Buffer,
    /// The buffer is in use while an encoder or submission holds a clone of this.
    users: Arc<()>,
}

pub(crate) struct Uploader {
    device: wgpu::Device,
    queue: wgpu::Queue,
    pool: Vec<Staging>,
}

impl Uploader {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { device: device.clone(), queue: queue.clone(), pool: Vec::new() }
    }

    /// Fails if there is no memory for the staging space.
    pub fn write(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::Buffer,
        offset: u64,
        bytes: &[u8],
    ) -> Result<()> {
        let size = bytes.len() as u64;
        if size == 0 {
            return Ok(());
        }
        let Staging { buffer, users } = self.idle_staging(size)?;
        if let (_, Some(error)) = catch_errors(&self.device, || self.queue.write_buffer(&buffer, 0, bytes)) {
            return Err(Error::Device(error.to_string()));
        }
        encoder.copy_buffer_to_buffer(&buffer, 0, target, offset, size);
        encoder.on_submitted_work_done(move || drop(users));
        Ok(())
    }

    fn idle_staging(&mut self, size: u64) -> Result<Staging> {
        let is_pooled = size <= MAX_POOLED_BYTES;
        let size = if is_pooled { size.next_power_of_two().max(MIN_POOLED_BYTES) } else { size };
        if let Some(idle) =
            self.pool.iter().find(|idle| idle.buffer.size() == size && Arc::strong_count(&idle.users) == 1)
        {
            return Ok(idle.clone());
        }
        let usage = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
        let staging =
            Staging { buffer: create_buffer(&self.device, "toile upload", size, usage)?, users: Arc::default() };
        if is_pooled && self.pool.len() < POOL_SIZE {
            self.pool.push(staging.clone());
        }
        Ok(staging)
    }

    /// Lets go of the staging space that a one-off burst of writes left behind.
    pub fn trim(&mut self) {
        self.pool.clear();
    }

    pub fn bytes(&self) -> u64 {
        self.pool.iter().map(|staging| staging.buffer.size()).sum()
    }
}
