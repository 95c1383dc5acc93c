//! Buffer creation.

use super::errors::catch_errors;
use crate::error::{Error, Result};

/// Fails if the device has no memory for it.
pub(crate) fn create_buffer(
    device: &wgpu::Device,
    label: &str,
    size: u64,
    usage: wgpu::BufferUsages,
) -> Result<wgpu::Buffer> {
    match catch_errors(device, || create_small_buffer(device, label, size, usage)) {
        (buffer, None) => Ok(buffer),
        (_, Some(error)) => Err(Error::Device(format!(
            "it has no room for the {} KiB of `{label}`; use coarser meshes, or free some of its memory ({error})",
            size.div_ceil(1024)
        ))),
    }
}

/// For a buffer of a fixed size, whose failure the caller catches.
pub(crate) fn create_small_buffer(
    device: &wgpu::Device,
    label: &str,
    size: u64,
    usage: wgpu::BufferUsages,
) -> wgpu::Buffer {
    device.create_buffer(&wgpu::BufferDescriptor { label: Some(label), size, usage, mapped_at_creation: false })
}
