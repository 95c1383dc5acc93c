//! Compiling kernels ahead of their first use.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::kernels::KernelId;
use super::pipeline_cache::PipelineCache;
use super::specialisation::Specialisation;
use crate::error::Result;
use crate::gpu::{Gpu, Kernel, check_limits, check_not_lost, wait_for};

/// The kernels that one world has used or warmed up, of those that its device has compiled.
pub(super) struct WorldPipelines {
    pub cache: Arc<PipelineCache>,
    /// By [`PipelineCache::index`].
    is_used: Vec<AtomicBool>,
}

impl WorldPipelines {
    pub fn new(cache: Arc<PipelineCache>) -> Self {
        Self { cache, is_used: (0..PipelineCache::COUNT).map(|_| AtomicBool::new(false)).collect() }
    }

    pub fn get(&self, kernel: KernelId, wanted: Specialisation) -> Result<&Kernel> {
        self.is_used[self.cache.index(kernel, wanted)].store(true, Ordering::Relaxed);
        self.cache.get(kernel, wanted)
    }

    pub fn used_count(&self) -> usize {
        self.is_used.iter().filter(|is_used| is_used.load(Ordering::Relaxed)).count()
    }
}

/// The kernels that a world has yet to compile, from [`World::warm_up`](crate::World::warm_up).
///
/// It does not borrow the world, so another thread can compile while the host goes on drawing. Several threads
/// may share one, and then compile side by side.
#[must_use]
pub struct WarmUp {
    pipelines: Arc<WorldPipelines>,
    queue: wgpu::Queue,
    kernels: Vec<(KernelId, Specialisation)>,
    started: AtomicUsize,
    finished: AtomicUsize,
}

impl WarmUp {
    pub(super) fn new(
        pipelines: &Arc<WorldPipelines>,
        queue: &wgpu::Queue,
        mut kernels: Vec<(KernelId, Specialisation)>,
    ) -> Self {
        let cache = &pipelines.cache;
        // The longest come first, so that the threads end together.
        kernels.sort_by_key(|&(kernel, wanted)| (usize::MAX - kernel.source().len(), cache.index(kernel, wanted)));
        kernels.dedup_by_key(|&mut (kernel, wanted)| cache.index(kernel, wanted));
        kernels
            .retain(|&(kernel, wanted)| !cache.is_compiled(kernel, wanted) || pipelines.get(kernel, wanted).is_err());
        Self { pipelines: pipelines.clone(), queue: queue.clone(), kernels, started: 0.into(), finished: 0.into() }
    }

    /// Has this and every later compilation on the device use the driver's cache. It must be of the world's device,
    /// which then has the feature `PIPELINE_CACHE`. A device keeps the first cache that it is given.
    pub fn with_pipeline_cache(self, cache: &wgpu::PipelineCache) -> Self {
        self.pipelines.cache.driver_cache.get_or_init(|| cache.clone());
        self
    }

    /// How many kernels it has to compile in all. Those that any world of the device has compiled do not count.
    pub fn total(&self) -> usize {
        self.kernels.len()
    }

    /// How many of its kernels are compiled, for a progress bar.
    pub fn compiled(&self) -> usize {
        self.finished.load(Ordering::Acquire)
    }

    /// Compiles one kernel, blocking meanwhile. Returns false if none was left to start.
    ///
    /// A software driver finishes compiling at a kernel's first dispatch, so there this also submits an empty one.
    pub fn compile_next(&self) -> Result<bool> {
        Ok(self.compile_next_on(&self.pipelines.cache, &self.queue)?.is_some())
    }

    /// Compiles kernels until none is left to start.
    pub fn compile_all(&self) -> Result<()> {
        while self.compile_next()? {}
        Ok(())
    }

    /// As [`WarmUp::compile_all`], for a second thread on a software driver. That driver compiles one kernel at a time
    /// for each device, so this compiles on `other`, a second device of the same adapter. The world's own device then
    /// finds the kernels in the driver's cache on disk.
    pub fn compile_all_on(&self, other: &Gpu) -> Result<()> {
        let own = &self.pipelines.cache;
        let cache = PipelineCache::of(&other.device, own.shape);
        let compiled = std::iter::from_fn(|| self.compile_next_on(&cache, &other.queue).transpose());
        // The driver writes its cache in the background, so the kernels are loaded only once all are compiled.
        compiled.collect::<Result<Vec<_>>>()?.into_iter().try_for_each(|kernel| finish(kernel, own, &self.queue))
    }

    /// Returns the kernel of the world's own device.
    fn compile_next_on(&self, cache: &PipelineCache, queue: &wgpu::Queue) -> Result<Option<&Kernel>> {
        check_limits(&cache.device.limits()).and(check_not_lost(&cache.device))?;
        let Some(&(kernel, wanted)) = self.kernels.get(self.started.fetch_add(1, Ordering::Relaxed)) else {
            return Ok(None);
        };
        finish(cache.get(kernel, wanted)?, cache, queue)?;
        self.finished.fetch_add(1, Ordering::Release);
        self.pipelines.get(kernel, wanted).map(Some)
    }
}

/// Has a software driver generate the machine code of a kernel of `cache`.
fn finish(kernel: &Kernel, cache: &PipelineCache, queue: &wgpu::Queue) -> Result<()> {
    let adapter = cache.device.adapter_info();
    // A browser warns of an empty dispatch.
    if adapter.device_type != wgpu::DeviceType::Cpu || adapter.backend == wgpu::Backend::BrowserWebGpu {
        return Ok(());
    }
    kernel.submit_empty_dispatch(&cache.device, queue, &cache.uniform_layout);
    wait_for(&cache.device)
}

impl fmt::Debug for WarmUp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("WarmUp").field("compiled", &self.compiled()).field("total", &self.total()).finish()
    }
}
