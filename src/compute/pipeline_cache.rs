//! The compiled kernels of one device, which all of its worlds share.

use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

use super::kernels::KernelId;
use super::launch_shape::LaunchShape;
use super::lavapipe::{LOCKSTEP_CONSTANT, is_lockstep, lockstep_source};
use super::specialisation::Specialisation;
use crate::error::{Error, Result};
use crate::gpu::{Kernel, catch_errors, is_same_device, uniform_layout};

type Registry = Mutex<Vec<Weak<PipelineCache>>>;

#[cfg(not(target_arch = "wasm32"))]
fn with_registry<T>(call: impl FnOnce(&Registry) -> T) -> T {
    static REGISTRY: Registry = Mutex::new(Vec::new());
    call(&REGISTRY)
}

/// A browser's devices belong to their thread.
#[cfg(target_arch = "wasm32")]
fn with_registry<T>(call: impl FnOnce(&Registry) -> T) -> T {
    thread_local!(static REGISTRY: Registry = const { Mutex::new(Vec::new()) });
    REGISTRY.with(call)
}

/// It lasts as long as any world or warm-up of its device.
pub(super) struct PipelineCache {
    pub device: wgpu::Device,
    pub shape: LaunchShape,
    pub uniform_layout: wgpu::BindGroupLayout,
    /// The driver's own cache, if the host has given one.
    pub driver_cache: OnceLock<wgpu::PipelineCache>,
    /// By kernel: the overrides that it reads.
    overrides_read: Vec<OnceLock<Specialisation>>,
    /// By [`PipelineCache::index`].
    compiled: Vec<OnceLock<Result<Kernel>>>,
}

impl PipelineCache {
    pub const COUNT: usize = KernelId::ALL.len() * Specialisation::COUNT;

    pub fn of(device: &wgpu::Device, shape: LaunchShape) -> Arc<Self> {
        with_registry(|registry| {
            let mut caches = registry.lock().unwrap_or_else(PoisonError::into_inner);
            caches.retain(|cache| cache.strong_count() > 0);
            let is_wanted = |cache: &Arc<Self>| cache.shape == shape && is_same_device(&cache.device, device);
            caches.iter().filter_map(Weak::upgrade).find(is_wanted).unwrap_or_else(|| {
                let cache = Arc::new(Self {
                    device: device.clone(),
                    shape,
                    uniform_layout: uniform_layout(device),
                    driver_cache: OnceLock::new(),
                    overrides_read: KernelId::ALL.iter().map(|_| OnceLock::new()).collect(),
                    compiled: (0..Self::COUNT).map(|_| OnceLock::new()).collect(),
                });
                caches.push(Arc::downgrade(&cache));
                cache
            })
        })
    }

    fn specialise(&self, kernel: KernelId, wanted: Specialisation) -> Specialisation {
        wanted.within(*self.overrides_read[kernel as usize].get_or_init(|| Specialisation::read_by(kernel.source())))
    }

    /// Equal for specialisations that differ only in overrides which the kernel does not read.
    pub fn index(&self, kernel: KernelId, wanted: Specialisation) -> usize {
        kernel as usize * Specialisation::COUNT + self.specialise(kernel, wanted).index()
    }

    pub fn is_compiled(&self, kernel: KernelId, wanted: Specialisation) -> bool {
        self.compiled[self.index(kernel, wanted)].get().is_some()
    }

    /// Compiles the kernel, unless it has been.
    pub fn get(&self, kernel: KernelId, wanted: Specialisation) -> Result<&Kernel> {
        let compiled = self.compiled[self.index(kernel, wanted)].get_or_init(|| {
            let overrides = self.specialise(kernel, wanted).constants();
            let mut constants: Vec<_> = self.shape.constants().into_iter().chain(overrides).collect();
            let lockstep = lockstep_source(kernel).filter(|_| is_lockstep(&self.device, self.shape));
            constants.extend(lockstep.is_some().then_some(LOCKSTEP_CONSTANT));
            let source = lockstep.as_deref().unwrap_or(kernel.source());
            let (name, cache) = (kernel.name(), self.driver_cache.get());
            let compile = || Kernel::new(&self.device, name, source, &constants, &self.uniform_layout, cache);
            match catch_errors(&self.device, compile) {
                (compiled, None) => Ok(compiled),
                (_, Some(error)) => Err(Error::Device(format!("it cannot compile the kernel {name}: {error}"))),
            }
        });
        compiled.as_ref().map_err(Clone::clone)
    }
}
