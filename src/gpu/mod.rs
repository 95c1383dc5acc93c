//! Devices, buffers, kernels and read-back. Knows nothing of cloth.

mod arena;
mod device;
mod kernel;
mod readback;
mod timer;
mod upload;
mod watch;

pub(crate) use arena::Arena;
pub use device::Gpu;
pub(crate) use kernel::{Kernel, uniform_layout};
pub use readback::Readback;
pub(crate) use timer::Timer;
pub(crate) use upload::Uploader;
pub(crate) use watch::Watch;

pub(crate) fn create_buffer(device: &wgpu::Device, label: &str, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
    device.create_buffer(&wgpu::BufferDescriptor { label: Some(label), size, usage, mapped_at_creation: false })
}
