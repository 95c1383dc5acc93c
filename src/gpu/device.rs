//! Opens a device, for programs that have none of their own.

use super::errors::{catch_errors, check_not_lost};
use super::platform::environment_variable;
use crate::error::{Error, Result};

const INSTALL_ADVICE: &str = "no graphics adapter that runs compute shaders was found. Install your GPU's \
    Vulkan, Metal or DirectX 12 driver, or software Vulkan: `mesa-vulkan-drivers` and `libvulkan1` on Debian \
    and Ubuntu (from `bookworm-backports` on Debian 12), `vulkan-swrast` on Arch";

/// A device and its queue, for headless use. A renderer passes its own to [`World::new`](crate::World::new).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gpu {
    /// When Toile opens it, it has the adapter's own limits, and timestamps and a pipeline cache where there are any.
    pub device: wgpu::Device,
    /// The device's queue.
    pub queue: wgpu::Queue,
}

impl Gpu {
    /// [`Gpu::new`] without blocking.
    pub async fn request() -> Result<Self> {
        Self::request_named(&environment_variable("WGPU_ADAPTER_NAME").unwrap_or_default()).await
    }

    /// Wraps a device that is already open.
    pub fn from_device(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { device: device.clone(), queue: queue.clone() }
    }

    /// [`Gpu::named`] without blocking.
    pub async fn request_named(name: &str) -> Result<Self> {
        let adapters = usable_adapters().await?;
        let names: Vec<_> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
        let Some(index) = names.iter().position(|known| known.to_lowercase().contains(&name.to_lowercase())) else {
            let cause = format!("is \"{name}\", which is part of no adapter's name; there are: {}", names.join(", "));
            return Err(Error::invalid("adapter", cause));
        };
        let adapter = &adapters[index];
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("toile"),
            required_features: adapter.features() & (wgpu::Features::TIMESTAMP_QUERY | wgpu::Features::PIPELINE_CACHE),
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let opened = adapter.request_device(&descriptor).await;
        let (device, queue) = opened.map_err(|error| Error::Device(error.to_string()))?;
        Ok(Self { device, queue })
    }

    /// Records commands and submits them, without waiting.
    pub fn submit<T>(&self, record: impl FnOnce(&mut wgpu::CommandEncoder) -> Result<T>) -> Result<T> {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let recorded = record(&mut encoder);
        let (_, error) = catch_errors(&self.device, || self.queue.submit([encoder.finish()]));
        check_not_lost(&self.device)?;
        recorded.and_then(|value| error.map_or(Ok(value), |error| Err(Error::Device(error.to_string()))))
    }
}

pub(super) async fn usable_adapters() -> Result<Vec<wgpu::Adapter>> {
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    let backends = descriptor.backends;
    let mut adapters = wgpu::Instance::new(descriptor).enumerate_adapters(backends).await;
    adapters.retain(|adapter| {
        adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS)
            && adapter.limits().max_storage_buffers_per_shader_stage >= 8
    });
    let low_power = wgpu::PowerPreference::from_env() == Some(wgpu::PowerPreference::LowPower);
    adapters.sort_by_key(|adapter| {
        let info = adapter.get_info();
        let rank = match info.device_type {
            wgpu::DeviceType::IntegratedGpu if low_power => 0,
            wgpu::DeviceType::DiscreteGpu => 1,
            wgpu::DeviceType::IntegratedGpu => 2,
            wgpu::DeviceType::VirtualGpu | wgpu::DeviceType::Other => 3,
            wgpu::DeviceType::Cpu => 4,
        };
        (rank, info.backend == wgpu::Backend::Gl)
    });
    if adapters.is_empty() {
        let narrowed =
            environment_variable("WGPU_BACKEND").map(|value| format!(". WGPU_BACKEND={value} narrows the search"));
        return Err(Error::NoAdapter(INSTALL_ADVICE.to_owned() + &narrowed.unwrap_or_default()));
    }
    Ok(adapters)
}
