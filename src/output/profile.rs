//! The time that each kernel of a step took.

use std::time::Duration;

use crate::gpu::{Readback, Timer};

/// One kernel's share of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct KernelTime {
    /// Its WGSL file's path under `shaders`, such as `solver/pcg/spmv`. Kernels differ between releases.
    pub name: &'static str,
    /// How often it was dispatched.
    pub dispatches: u32,
    /// On the device, in all.
    pub time: Duration,
}

pub(crate) fn read(encoder: &mut wgpu::CommandEncoder, queue: &wgpu::Queue, timer: Timer) -> Readback<Vec<KernelTime>> {
    let tick_seconds = f64::from(queue.get_timestamp_period()) * 1e-9;
    timer.read(encoder, move |passes| {
        let mut kernels: Vec<KernelTime> = Vec::new();
        for (name, ticks) in passes {
            let time = Duration::from_secs_f64(ticks as f64 * tick_seconds);
            match kernels.iter_mut().find(|kernel| kernel.name == name) {
                Some(kernel) => (kernel.dispatches, kernel.time) = (kernel.dispatches + 1, kernel.time + time),
                None => kernels.push(KernelTime { name, dispatches: 1, time }),
            }
        }
        kernels
    })
}
