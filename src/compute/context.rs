//! The device, with a world's buffers and pipelines on it.

use std::ops::Range;

use bytemuck::Pod;

use super::buffers::{BufferId, Buffers};
use super::dispatch::{Dispatch, Dispatcher};
use super::kernels::KernelId;
use super::launch_shape::LaunchShape;
use super::lavapipe::truncates_loops;
use super::layout::{QueryRequest, SubstepUniforms};
use crate::error::{Error, Result};
use crate::gpu::{Readback, catch_errors, check_limits, check_not_lost};

pub(crate) struct Compute {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub buffers: Buffers,
    pub dispatcher: Dispatcher,
    /// The driver stops long loops early, so no kernel may run a whole solve.
    pub truncates_loops: bool,
}

impl Compute {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, shape: LaunchShape) -> Self {
        let ((mut buffers, dispatcher), error) =
            catch_errors(device, || (Buffers::new(device, queue), Dispatcher::new(device, queue, shape)));
        buffers.keep_failure(check_limits(&device.limits()));
        buffers.keep_failure(error.map_or(Ok(()), |error| Err(Error::Device(error.to_string()))));
        Self {
            device: device.clone(),
            queue: queue.clone(),
            buffers,
            dispatcher,
            truncates_loops: truncates_loops(device),
        }
    }

    /// Fails if the device is lost or unfit, or has failed this world before.
    pub fn check(&self) -> Result<()> {
        check_not_lost(&self.device).and(self.buffers.check())
    }

    /// The cloth slots, empty ones and those of rigid bodies included, as of the last upload.
    pub fn cloth_count(&self) -> u32 {
        self.dispatcher.grid.cloths
    }

    /// Records kernels that are no part of a substep.
    pub fn run(&mut self, encoder: &mut wgpu::CommandEncoder, kernels: &[KernelId], uniforms: SubstepUniforms) {
        self.run_passes(encoder, &kernels.iter().map(|&kernel| (kernel, 0)).collect::<Vec<_>>(), uniforms);
    }

    /// As [`Compute::run`], with a pass index for each kernel.
    pub fn run_passes(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        dispatches: &[Dispatch],
        uniforms: SubstepUniforms,
    ) {
        self.dispatcher.write_uniforms(encoder, &mut self.buffers, [uniforms].into_iter());
        self.dispatcher.record(encoder, &mut self.buffers, dispatches, 1);
    }

    /// Records a kernel with `request.count` threads, which reads or writes a buffer of the host's.
    pub fn run_with_host(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        kernel: KernelId,
        request: QueryRequest,
        host: wgpu::BufferBinding<'_>,
    ) {
        self.buffers.replace(encoder, BufferId::QueryRequest, &[request]);
        self.dispatcher.grid.items = request.count;
        self.dispatcher.record_with_host(encoder, &mut self.buffers, kernel, host);
    }

    /// Reads back some units of a buffer, which `decode` later sees as records.
    pub fn read<Record: Pod, T>(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        buffer: BufferId,
        units: &Range<u32>,
        decode: impl Fn(Vec<Record>) -> T + Send + Sync + 'static,
    ) -> Readback<T> {
        match self.check() {
            Ok(()) => Readback::record(&self.device, encoder, self.buffers.buffer(buffer), buffer.bytes(units), decode),
            Err(error) => Readback::failed(error),
        }
    }
}
