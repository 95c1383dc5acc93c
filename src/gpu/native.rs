//! Waiting, threads and the environment, none of which a browser has. `browser.rs` stands for this file there.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use super::errors::{check_not_lost, device_lost};
use crate::error::{Error, Result};

/// wgpu panics if the device is lost while it polls.
fn poll(device: &wgpu::Device, how: wgpu::PollType) -> Result<wgpu::PollStatus> {
    check_not_lost(device)?;
    let status = catch_unwind(AssertUnwindSafe(|| device.poll(how))).map_err(|_| device_lost())?;
    status.map_err(|error| Error::Device(error.to_string()))
}

pub(crate) fn wait_for(device: &wgpu::Device) -> Result<()> {
    poll(device, wgpu::PollType::wait_indefinitely()).and(check_not_lost(device))
}

/// Has the device run the callbacks that are due.
pub(super) fn deliver_results(device: &wgpu::Device) -> Result<()> {
    poll(device, wgpu::PollType::Poll).map(drop)
}

/// A native device delivers results only while it is polled, and that must not block an executor. So a thread polls,
/// and then calls `wake`.
pub(super) fn poll_in_background(device: &wgpu::Device, wake: impl FnOnce() + Send + 'static) -> Result<()> {
    let device = device.clone();
    let wait_and_wake = move || {
        // An idle device means that the encoder is not yet submitted, so the task must not spin.
        if poll(&device, wgpu::PollType::Poll).is_ok_and(|status| status.is_queue_empty()) {
            std::thread::sleep(Duration::from_millis(1));
        }
        // The task's next poll reports any failure.
        drop(wait_for(&device));
        wake();
    };
    let spawned = std::thread::Builder::new().name("toile read-back".into()).spawn(wait_and_wake);
    spawned.map(drop).map_err(|error| Error::Device(error.to_string()))
}

pub(crate) fn environment_variable(name: &str) -> Option<String> {
    std::env::var(name).ok()
}

pub(crate) fn core_count() -> u32 {
    std::thread::available_parallelism().map_or(1, |count| count.get() as u32)
}
