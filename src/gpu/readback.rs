//! Results that arrive from the GPU later.

use std::fmt;
use std::ops::Range;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use bytemuck::Pod;

use super::create_buffer;
use super::device::wait_for;
use crate::error::{Error, Result};

type Decode<T> = Box<dyn Fn(&[u8]) -> T + Send>;

/// A value on its way back from the GPU. Submit the encoder that it was recorded in, then call
/// [`Readback::try_get`] on later frames, or [`Readback::wait`].
#[must_use]
pub struct Readback<T> {
    device: wgpu::Device,
    buffer: wgpu::Buffer,
    mapping: Receiver<std::result::Result<(), wgpu::BufferAsyncError>>,
    mapped: bool,
    decode: Decode<T>,
}

impl<T> Readback<T> {
    /// Copies bytes of `source`, which `decode` later sees as records.
    pub(crate) fn record<Record: Pod>(
        device: &wgpu::Device,
        encoder: &mut wgpu::CommandEncoder,
        source: &wgpu::Buffer,
        bytes: Range<u64>,
        decode: impl Fn(Vec<Record>) -> T + Send + 'static,
    ) -> Self {
        let size = bytes.end - bytes.start;
        let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
        let buffer = create_buffer(device, "toile read-back", size.max(8), usage);
        encoder.copy_buffer_to_buffer(source, bytes.start, &buffer, 0, size);
        let (sender, mapping) = channel();
        // The send fails only if the read-back was dropped, and then nobody is waiting.
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        let decode = Box::new(move |mapped: &[u8]| decode(bytemuck::pod_collect_to_vec(&mapped[..size as usize])));
        Self { device: device.clone(), buffer, mapping, mapped: false, decode }
    }

    /// The value if it has arrived. Never blocks.
    pub fn try_get(&mut self) -> Result<Option<T>> {
        if !self.mapped {
            self.device.poll(wgpu::PollType::Poll).map_err(failure)?;
            match self.mapping.try_recv() {
                Ok(result) => result.map_err(failure)?,
                Err(TryRecvError::Empty) => return Ok(None),
                Err(TryRecvError::Disconnected) => return Err(unsubmitted()),
            }
            self.mapped = true;
        }
        let bytes = self.buffer.get_mapped_range(..).map_err(failure)?;
        Ok(Some((self.decode)(&bytes)))
    }

    /// Blocks until the device has run all that was submitted, and gives the value.
    pub fn wait(mut self) -> Result<T> {
        wait_for(&self.device)?;
        if !self.mapped {
            // Another thread that polls the same device may be the one to deliver the answer.
            let answer = self.mapping.recv_timeout(std::time::Duration::from_secs(2));
            answer.map_err(|_| unsubmitted())?.map_err(failure)?;
            self.mapped = true;
        }
        self.try_get()?.ok_or_else(unsubmitted)
    }
}

fn failure(error: impl fmt::Display) -> Error {
    Error::Device(error.to_string())
}

fn unsubmitted() -> Error {
    Error::invalid("encoder", "was not submitted, so its read-back cannot arrive; submit it first")
}

impl<T> fmt::Debug for Readback<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Readback").field("mapped", &self.mapped).finish_non_exhaustive()
    }
}
