//! Devices, buffers, kernels and read-back. Knows nothing of cloth.

mod async_counters;
#[cfg(not(target_arch = "wasm32"))]
mod blocking;
mod buffer;
mod device;
mod errors;
mod kernel;
mod limits;
#[cfg(not(target_arch = "wasm32"))]
#[path = "native.rs"]
mod platform;
#[cfg(target_arch = "wasm32")]
#[path = "browser.rs"]
mod platform;
mod range_allocator;
mod readback;
mod timer;
mod uniform_array;
mod upload;

pub(crate) use async_counters::AsyncCounters;
pub(crate) use buffer::{create_buffer, create_small_buffer};
pub use device::Gpu;
pub(crate) use errors::{catch_errors, check_not_lost, device_lost, is_same_device};
pub(crate) use kernel::{Kernel, uniform_layout};
pub(crate) use limits::check_limits;
pub(crate) use platform::{core_count, environment_variable, wait_for};
pub(crate) use range_allocator::RangeAllocator;
pub use readback::Readback;
pub(crate) use timer::Timer;
pub(crate) use uniform_array::{UNIFORM_STRIDE, UNIFORM_USAGE, UniformArray};
pub(crate) use upload::Uploader;
