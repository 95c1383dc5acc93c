//! The public calls that block, which a build for the browser leaves out.

use std::time::Duration;

use super::device::{Gpu, usable_adapters};
use super::platform::wait_for;
use super::readback::Readback;
use crate::error::Result;

impl Gpu {
    /// Opens the first of [`Gpu::adapters`], or the one that `WGPU_ADAPTER_NAME` names.
    pub fn new() -> Result<Self> {
        pollster::block_on(Self::request())
    }

    /// Opens the first adapter whose name contains `name`, in any letter case.
    pub fn named(name: &str) -> Result<Self> {
        pollster::block_on(Self::request_named(name))
    }

    /// The adapters that can run Toile, the preferred one first. `WGPU_BACKEND` narrows the list,
    /// and `WGPU_POWER_PREF=low` prefers an integrated GPU. Having none is an error.
    pub fn adapters() -> Result<Vec<wgpu::AdapterInfo>> {
        Ok(pollster::block_on(usable_adapters())?.iter().map(wgpu::Adapter::get_info).collect())
    }

    /// Records commands, submits them, and waits until the device has run them.
    pub fn run<T>(&self, record: impl FnOnce(&mut wgpu::CommandEncoder) -> Result<T>) -> Result<T> {
        let recorded = self.submit(record);
        wait_for(&self.device).and(recorded)
    }
}

impl<T> Readback<T> {
    /// Blocks until the device has run all that was submitted, and gives the value.
    pub fn wait(self) -> Result<T> {
        // Another thread that polls the same device may be the one to deliver the answer.
        self.receive(wait_for, |answers| answers.recv_timeout(Duration::from_secs(2)).ok())
    }
}
