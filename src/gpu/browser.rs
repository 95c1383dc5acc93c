//! Stands for `native.rs` in a browser, whose event loop delivers all results, and where nothing may wait.

use crate::error::Result;

pub(crate) fn wait_for(_: &wgpu::Device) -> Result<()> {
    Ok(())
}

pub(super) fn deliver_results(_: &wgpu::Device) -> Result<()> {
    Ok(())
}

pub(super) fn poll_in_background(_: &wgpu::Device, _wake: impl FnOnce()) -> Result<()> {
    Ok(())
}

pub(crate) fn environment_variable(_: &str) -> Option<String> {
    None
}

pub(crate) fn core_count() -> u32 {
    1
}
