//! What only Mesa's software driver needs, or allows.

use super::kernels::KernelId;
use super::launch_shape::LaunchShape;
use crate::gpu::core_count;
use crate::tuning::step::MAX_SHARING_CORES;

/// The major version of Mesa, if the driver is lavapipe.
fn version(info: &wgpu::AdapterInfo) -> Option<u32> {
    let version = info.driver_info.split_once("Mesa ").and_then(|(_, rest)| rest.split('.').next()?.parse().ok());
    version.filter(|_| info.name.contains("llvmpipe"))
}

/// Before version 25, it stops a shader's loops after 65,535 iterations in all.
pub(super) fn truncates_loops(device: &wgpu::Device) -> bool {
    version(&device.adapter_info()).is_some_and(|major| major < 25)
}

/// Whether a workgroup of eight threads is one SIMD vector, and so runs in lockstep.
pub(super) fn is_lockstep(device: &wgpu::Device, shape: LaunchShape) -> bool {
    let info = device.adapter_info();
    shape == LaunchShape::Serial
        && version(&info).is_some()
        && info.name.contains("256 bits")
        && !truncates_loops(device)
}

/// The workgroups that share a solve in `solver/pcg/work_sharing`, which also needs this driver's ordering of atomics.
pub(super) fn sharing_cores(device: &wgpu::Device, shape: LaunchShape) -> Option<u32> {
    is_lockstep(device, shape).then(|| core_count().min(MAX_SHARING_CORES))
}

/// The override that a kernel of [`lockstep_source`] needs, besides the launch shape's, to have eight threads.
pub(super) const LOCKSTEP_CONSTANT: (&str, f64) = ("CCD_THREADS", 8.0);

/// The WGSL without its barriers, for the kernels whose main loop has one. The driver keeps all of such a loop's temporaries in
/// memory, which makes it 1.7 times as slow.
pub(super) fn lockstep_source(kernel: KernelId) -> Option<String> {
    matches!(kernel, KernelId::PcgWorkSharing | KernelId::CcdRounds).then(|| {
        let source = kernel.source().replace("workgroupUniformLoad(&", "(");
        source.replace("workgroupBarrier();", "").replace("storageBarrier();", "")
    })
}
