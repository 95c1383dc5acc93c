//! Devices, buffers, kernels and read-back. Knows nothing of cloth.

mod async_counters;
mod buffer;
mod device;
mod kernel;
mod range_allocator;
mod readback;
mod timer;
mod upload;

pub(crate) use async_counters::AsyncCounters;
pub(crate) use buffer::create_buffer;
pub use device::Gpu;
pub(crate) use kernel::{Kernel, uniform_layout};
pub(crate) use range_allocator::RangeAllocator;
pub use readback::Readback;
pub(crate) use timer::Timer;
pub(crate) use upload::Uploader;
