//! Compute pipelines, compiled on first use or ahead of it.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::kernels::KernelId;
use super::launch_shape::LaunchShape;
use super::specialisation::Specialisation;
use crate::error::Result;
use crate::gpu::{Kernel, uniform_layout};

/// Shared between a world and its [`WarmUp`]s, so that any thread may compile.
pub(super) struct Pipelines {
    device: wgpu::Device,
    pub shape: LaunchShape,
    pub uniform_layout: wgpu::BindGroupLayout,
    /// By kernel: the overrides that it reads.
    overrides_read: Vec<OnceLock<Specialisation>>,
    /// By [`Pipelines::index`].
    compiled: Vec<OnceLock<Kernel>>,
}

impl Pipelines {
    pub const COUNT: usize = KernelId::ALL.len() * Specialisation::COUNT;

    pub fn new(device: &wgpu::Device, shape: LaunchShape) -> Self {
        Self {
            device: device.clone(),
            shape,
            uniform_layout: uniform_layout(device),
            overrides_read: KernelId::ALL.iter().map(|_| OnceLock::new()).collect(),
            compiled: (0..Self::COUNT).map(|_| OnceLock::new()).collect(),
        }
    }

    fn specialise(&self, kernel: KernelId, wanted: Specialisation) -> Specialisation {
        wanted.within(*self.overrides_read[kernel as usize].get_or_init(|| Specialisation::read_by(kernel.source())))
    }

    /// Equal for specialisations that differ only in overrides which the kernel does not read.
    pub fn index(&self, kernel: KernelId, wanted: Specialisation) -> usize {
        kernel as usize * Specialisation::COUNT + self.specialise(kernel, wanted).index()
    }

    pub fn get(&self, kernel: KernelId, wanted: Specialisation) -> &Kernel {
        self.compiled[self.index(kernel, wanted)].get_or_init(|| {
            let overrides = self.specialise(kernel, wanted).constants();
            let constants: Vec<_> = self.shape.constants().into_iter().chain(overrides).collect();
            Kernel::new(&self.device, kernel.name(), kernel.source(), &constants, &self.uniform_layout)
        })
    }

    pub fn compiled_count(&self) -> usize {
        self.compiled.iter().filter_map(OnceLock::get).count()
    }
}

/// The kernels that a world has yet to compile, from [`World::warm_up`](crate::World::warm_up).
///
/// It does not borrow the world, so another thread can compile while the host goes on drawing. Several threads
/// may share one, and then compile side by side.
#[must_use]
pub struct WarmUp {
    pipelines: Arc<Pipelines>,
    kernels: Vec<KernelId>,
    specialisation: Specialisation,
    started: AtomicUsize,
    finished: AtomicUsize,
}

impl WarmUp {
    pub(super) fn new(pipelines: &Arc<Pipelines>, mut kernels: Vec<KernelId>, specialisation: Specialisation) -> Self {
        kernels.sort_unstable();
        kernels.dedup();
        kernels.retain(|&kernel| pipelines.compiled[pipelines.index(kernel, specialisation)].get().is_none());
        Self { pipelines: pipelines.clone(), kernels, specialisation, started: 0.into(), finished: 0.into() }
    }

    /// How many kernels it has to compile in all.
    pub fn total(&self) -> usize {
        self.kernels.len()
    }

    /// How many of its kernels are compiled, for a progress bar.
    pub fn compiled(&self) -> usize {
        self.finished.load(Ordering::Acquire)
    }

    /// Compiles one kernel, blocking meanwhile. Returns false if none was left to start.
    pub fn compile_next(&self) -> Result<bool> {
        let Some(&kernel) = self.kernels.get(self.started.fetch_add(1, Ordering::Relaxed)) else { return Ok(false) };
        self.pipelines.get(kernel, self.specialisation);
        self.finished.fetch_add(1, Ordering::Release);
        Ok(true)
    }

    /// Compiles kernels until none is left to start.
    pub fn compile_all(&self) -> Result<()> {
        while self.compile_next()? {}
        Ok(())
    }
}

impl fmt::Debug for WarmUp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("WarmUp").field("compiled", &self.compiled()).field("total", &self.total()).finish()
    }
}
