//! How work is dealt to threads.

use super::layout::CLUSTER_VERTICES;
use crate::gpu::environment_variable;

/// Both launch shapes run the same WGSL, with other override constants.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LaunchShape {
    /// A thread for each vertex, as a GPU needs.
    Wide,
    /// A thread for each cluster, and few barriers, which cost a software driver dearly.
    Serial,
}

impl LaunchShape {
    /// By the adapter's type, unless `TOILE_LAUNCH_SHAPE` is `wide` or `serial`.
    pub fn of(device: &wgpu::Device) -> Self {
        match environment_variable("TOILE_LAUNCH_SHAPE").as_deref() {
            Some("wide") => Self::Wide,
            Some("serial") => Self::Serial,
            _ if device.adapter_info().device_type == wgpu::DeviceType::Cpu => Self::Serial,
            _ => Self::Wide,
        }
    }

    /// The BVH leaves that share one traversal.
    pub(super) fn thread_leaves(self) -> u32 {
        match self {
            Self::Wide => 1,
            Self::Serial => 4,
        }
    }

    pub(super) fn constants(self) -> [(&'static str, f64); 3] {
        let (thread_vertices, cloth_threads) = match self {
            Self::Wide => (1, 256),
            Self::Serial => (CLUSTER_VERTICES, 8),
        };
        [
            ("THREAD_VERTICES", thread_vertices.into()),
            ("CLOTH_THREADS", cloth_threads.into()),
            ("THREAD_LEAVES", self.thread_leaves().into()),
        ]
    }
}
