//! Results that arrive from the GPU later.

use std::fmt;
use std::ops::Range;
use std::pin::Pin;
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use bytemuck::Pod;

use super::create_buffer;
use super::device::wait_for;
use crate::error::{Error, Result};

type Decode<T> = Box<dyn Fn(&[u8]) -> T + Send + Sync>;

/// A value on its way back from the GPU. Submit the encoder that it was recorded in, then call
/// [`Readback::try_get`] on later frames, [`Readback::wait`], or await it. Awaiting works under any executor, and
/// needs no polling of the device by the host.
#[must_use]
pub struct Readback<T> {
    device: wgpu::Device,
    buffer: wgpu::Buffer,
    /// In a mutex only to be `Sync`, as an engine's resources must be.
    mapping: Mutex<Receiver<std::result::Result<(), wgpu::BufferAsyncError>>>,
    mapped: bool,
    /// The task that awaits the value, while a thread waits for the device on its behalf.
    waker: Arc<Mutex<Option<Waker>>>,
    decode: Decode<T>,
}

impl<T> Readback<T> {
    /// Copies bytes of `source`, which `decode` later sees as records.
    pub(crate) fn record<Record: Pod>(
        device: &wgpu::Device,
        encoder: &mut wgpu::CommandEncoder,
        source: &wgpu::Buffer,
        bytes: Range<u64>,
        decode: impl Fn(Vec<Record>) -> T + Send + Sync + 'static,
    ) -> Self {
        Self::gather(device, encoder, &[(source, bytes)], move |parts| decode(bytemuck::pod_collect_to_vec(parts[0])))
    }

    /// Copies bytes of several buffers, which `decode` later sees in the same order.
    pub(crate) fn gather(
        device: &wgpu::Device,
        encoder: &mut wgpu::CommandEncoder,
        sources: &[(&wgpu::Buffer, Range<u64>)],
        decode: impl Fn(&[&[u8]]) -> T + Send + Sync + 'static,
    ) -> Self {
        let size: u64 = sources.iter().map(|(_, bytes)| bytes.end - bytes.start).sum();
        let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
        let buffer = create_buffer(device, "toile read-back", size.max(8), usage);
        let mut parts: Vec<Range<usize>> = Vec::new();
        for (source, bytes) in sources {
            let (start, size) = (parts.last().map_or(0, |part| part.end), bytes.end - bytes.start);
            encoder.copy_buffer_to_buffer(source, bytes.start, &buffer, start as u64, size);
            parts.push(start..start + size as usize);
        }
        let (sender, mapping) = channel();
        // The send fails only if the read-back was dropped, and then nobody is waiting.
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        let decode =
            Box::new(move |mapped: &[u8]| decode(&parts.iter().map(|part| &mapped[part.clone()]).collect::<Vec<_>>()));
        Self {
            device: device.clone(),
            buffer,
            mapping: Mutex::new(mapping),
            mapped: false,
            waker: Arc::default(),
            decode,
        }
    }

    /// The value if it has arrived. Never blocks.
    pub fn try_get(&mut self) -> Result<Option<T>> {
        if !self.mapped {
            self.device.poll(wgpu::PollType::Poll).map_err(failure)?;
            match self.mapping.get_mut().map_err(failure)?.try_recv() {
                Ok(result) => result.map_err(failure)?,
                Err(TryRecvError::Empty) => return Ok(None),
                Err(TryRecvError::Disconnected) => return Err(unsubmitted()),
            }
            self.mapped = true;
        }
        with_mapped(&self.buffer, &self.decode).map(Some)
    }

    /// Blocks until the device has run all that was submitted, and gives the value.
    pub fn wait(mut self) -> Result<T> {
        wait_for(&self.device)?;
        if !self.mapped {
            // Another thread that polls the same device may be the one to deliver the answer.
            let answer = self.mapping.get_mut().map_err(failure)?.recv_timeout(Duration::from_secs(2));
            answer.map_err(|_| unsubmitted())?.map_err(failure)?;
            self.mapped = true;
        }
        self.try_get()?.ok_or_else(unsubmitted)
    }
}

impl<T> Future for Readback<T> {
    type Output = Result<T>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Result<T>> {
        if let Some(value) = self.try_get()? {
            return Poll::Ready(Ok(value));
        }
        if self.waker.lock().map_err(failure)?.replace(context.waker().clone()).is_none() {
            // A native device delivers results only while it is polled, and that must not block the executor.
            let (device, waker) = (self.device.clone(), self.waker.clone());
            let wait_and_wake = move || {
                // An idle device means that the encoder is not yet submitted, so the task must not spin.
                if device.poll(wgpu::PollType::Poll).is_ok_and(|status| status.is_queue_empty()) {
                    std::thread::sleep(Duration::from_millis(1));
                }
                // The task's next poll reports any failure.
                drop(wait_for(&device));
                waker.lock().ok().and_then(|mut waker| waker.take()).into_iter().for_each(Waker::wake);
            };
            std::thread::Builder::new().name("toile read-back".into()).spawn(wait_and_wake).map_err(failure)?;
        }
        Poll::Pending
    }
}

pub(super) fn with_mapped<T>(buffer: &wgpu::Buffer, read: impl FnOnce(&[u8]) -> T) -> Result<T> {
    let bytes = buffer.get_mapped_range(..);
    #[cfg(not(all(feature = "wgpu-29", not(feature = "wgpu-31"))))]
    let bytes = bytes.map_err(failure)?;
    Ok(read(&bytes))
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
