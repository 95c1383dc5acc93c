//! The devices that tests run on.

use std::ops::Deref;
use std::sync::Mutex;

use toile::{Gpu, wgpu};

/// The device of this thread's test. Tests that shared a device would wait for each other's frames.
pub static GPU: ThreadGpu = ThreadGpu;
static IDLE: Mutex<Vec<&'static Gpu>> = Mutex::new(Vec::new());

pub struct ThreadGpu;

struct Lease(&'static Gpu);

impl Drop for Lease {
    fn drop(&mut self) {
        IDLE.lock().unwrap().push(self.0);
    }
}

impl Deref for ThreadGpu {
    type Target = Gpu;

    fn deref(&self) -> &Gpu {
        thread_local!(static LEASE: Lease = {
            let idle = IDLE.lock().unwrap().pop();
            Lease(idle.unwrap_or_else(|| Box::leak(Box::new(open()))))
        });
        LEASE.with(|lease| lease.0)
    }
}

/// Opens a device as a host might: with no optional feature, and default limits. Having no adapter fails the test.
fn open() -> Gpu {
    let mut gpu = Gpu::new().unwrap();
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    let adapter = adapters.iter().find(|adapter| adapter.get_info() == gpu.device.adapter_info()).unwrap();
    (gpu.device, gpu.queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    gpu
}
