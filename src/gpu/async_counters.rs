//! Repeated read-back of a few words through one staging buffer, with no waiting.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use super::buffer::create_buffer;
use super::readback::with_mapped;
use crate::error::Result;

pub(crate) struct AsyncCounters {
    buffer: wgpu::Buffer,
    /// In a mutex only to be `Sync`.
    pending: Mutex<Option<Receiver<bool>>>,
    /// A mapping has failed, which means that the device is lost.
    pub has_failed: bool,
}

impl AsyncCounters {
    pub fn new(device: &wgpu::Device, size: u64) -> Result<Self> {
        let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
        let buffer = create_buffer(device, "toile counters", size, usage)?;
        Ok(Self { buffer, pending: Mutex::default(), has_failed: false })
    }

    /// Records a copy of the start of `source`, unless an earlier copy is still pending. Returns whether it did.
    pub fn request(&mut self, encoder: &mut wgpu::CommandEncoder, source: &wgpu::Buffer) -> bool {
        if let Ok(pending @ None) = self.pending.get_mut() {
            let (sender, receiver) = channel();
            encoder.copy_buffer_to_buffer(source, 0, &self.buffer, 0, self.buffer.size());
            // The send fails only if the world was dropped.
            encoder.map_buffer_on_submit(&self.buffer, wgpu::MapMode::Read, .., move |result| {
                sender.send(result.is_ok()).unwrap_or_default();
            });
            *pending = Some(receiver);
            return true;
        }
        false
    }

    /// The copied words, once the host's own poll or submission has delivered them.
    pub fn poll(&mut self) -> Option<Vec<u32>> {
        let pending = self.pending.get_mut().ok()?;
        let arrived = pending.as_ref()?.try_recv();
        pending.take_if(|_| arrived != Err(TryRecvError::Empty));
        self.has_failed |= arrived == Ok(false);
        arrived.ok().filter(|&is_mapped| is_mapped)?;
        let words = with_mapped(&self.buffer, bytemuck::pod_collect_to_vec).ok();
        self.buffer.unmap();
        words
    }
}
