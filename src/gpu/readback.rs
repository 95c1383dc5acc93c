//! Results that arrive from the GPU later.

use std::fmt;
use std::ops::Range;
use std::pin::Pin;
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};

use bytemuck::Pod;

use super::buffer::create_buffer;
use super::platform::{deliver_results, poll_in_background};
use crate::error::{Error, Result};

type Decode<T> = Box<dyn Fn(&[u8]) -> T + Send + Sync>;
type Answer = std::result::Result<(), wgpu::BufferAsyncError>;

/// A value on its way back from the GPU. Submit the encoder that it was recorded in, then call
/// [`Readback::try_get`] on later frames, [`Readback::wait`], or await it. Awaiting works under any executor, and
/// needs no polling of the device by the host.
#[must_use]
pub struct Readback<T>(Result<Pending<T>>);

struct Pending<T> {
    device: wgpu::Device,
    buffer: wgpu::Buffer,
    /// In a mutex only to be `Sync`, as an engine's resources must be.
    mapping: Mutex<Receiver<Answer>>,
    mapped: bool,
    /// The task that awaits the value.
    waker: Arc<Mutex<Option<Waker>>>,
    decode: Decode<T>,
}

impl<T> Readback<T> {
    /// One that gives this error in place of a value.
    pub(crate) fn failed(error: Error) -> Self {
        Self(Err(error))
    }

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
        if sources.iter().any(|(source, bytes)| bytes.end > source.size()) {
            return Self::failed(failure("it had no room for the buffer that was to be read"));
        }
        let size: u64 = sources.iter().map(|(_, bytes)| bytes.end - bytes.start).sum();
        let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
        Self(create_buffer(device, "toile read-back", size.max(8), usage).map(|buffer| {
            let mut parts: Vec<Range<usize>> = Vec::new();
            for (source, bytes) in sources {
                let (start, size) = (parts.last().map_or(0, |part| part.end), bytes.end - bytes.start);
                encoder.copy_buffer_to_buffer(source, bytes.start, &buffer, start as u64, size);
                parts.push(start..start + size as usize);
            }
            let ((sender, mapping), waker) = (channel(), Arc::default());
            let wake = wake_later(&waker);
            encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| {
                // The send fails only if the read-back was dropped, and then nobody is waiting.
                drop(sender.send(result));
                wake();
            });
            let decode = Box::new(move |mapped: &[u8]| {
                decode(&parts.iter().map(|part| &mapped[part.clone()]).collect::<Vec<_>>())
            });
            Pending { device: device.clone(), buffer, mapping: Mutex::new(mapping), mapped: false, waker, decode }
        }))
    }

    /// The value if it has arrived. Never blocks.
    pub fn try_get(&mut self) -> Result<Option<T>> {
        let pending = self.0.as_mut().map_err(|error| error.clone())?;
        deliver_results(&pending.device)?;
        if !pending.mapped {
            match pending.mapping.get_mut().map_err(failure)?.try_recv() {
                Ok(result) => result.map_err(failure)?,
                Err(TryRecvError::Empty) => return Ok(None),
                Err(TryRecvError::Disconnected) => return Err(unsubmitted()),
            }
            pending.mapped = true;
        }
        with_mapped(&pending.buffer, &pending.decode).map(Some)
    }

    /// The value, after `wait_for` the device and for the mapping's `answer`.
    #[cfg(not(target_arch = "wasm32"))]
    pub(super) fn receive(
        self,
        wait_for: impl FnOnce(&wgpu::Device) -> Result<()>,
        answer: impl FnOnce(&Receiver<Answer>) -> Option<Answer>,
    ) -> Result<T> {
        let mut pending = self.0?;
        wait_for(&pending.device)?;
        if !pending.mapped {
            answer(pending.mapping.get_mut().map_err(failure)?).ok_or_else(unsubmitted)?.map_err(failure)?;
        }
        with_mapped(&pending.buffer, &pending.decode)
    }
}

/// A call that wakes the task that then awaits the value, if any does.
fn wake_later(waker: &Arc<Mutex<Option<Waker>>>) -> impl FnOnce() + Send + use<> {
    let waker = waker.clone();
    move || waker.lock().ok().and_then(|mut waker| waker.take()).into_iter().for_each(Waker::wake)
}

impl<T> Future for Readback<T> {
    type Output = Result<T>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Result<T>> {
        if let Some(value) = self.try_get()? {
            return Poll::Ready(Ok(value));
        }
        if let Ok(Pending { device, waker, .. }) = &self.0
            && waker.lock().map_err(failure)?.replace(context.waker().clone()).is_none()
        {
            poll_in_background(device, wake_later(waker))?;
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
        let mapped = self.0.as_ref().is_ok_and(|pending| pending.mapped);
        out.debug_struct("Readback").field("mapped", &mapped).finish_non_exhaustive()
    }
}
