//! Compiles a world's kernels on other threads, and keeps the driver's pipeline cache between runs.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use toile::{Gpu, WarmUp, wgpu};

use crate::progress::progress_bar;

/// More gain little, since a few kernels take most of the time.
const MAX_THREADS: usize = 4;
const POLL_INTERVAL: Duration = Duration::from_millis(10);

pub struct Compilation {
    warm_up: Arc<WarmUp>,
    thread: Option<JoinHandle<toile::Result<()>>>,
}

impl Compilation {
    pub fn start(gpu: &Gpu, mut warm_up: WarmUp) -> Self {
        let stored = StoredCache::open(&gpu.device);
        if let Some(stored) = &stored {
            warm_up = warm_up.with_pipeline_cache(&stored.cache);
        }
        let warm_up = Arc::new(warm_up);
        let (shared, adapter) = (warm_up.clone(), gpu.device.adapter_info());
        let thread = (warm_up.total() > 0).then(|| {
            std::thread::spawn(move || {
                compile_side_by_side(&shared, &adapter).map(|()| stored.into_iter().for_each(StoredCache::save))
            })
        });
        Self { warm_up, thread }
    }

    /// How many kernels are compiled, and of how many. None once all are.
    pub fn poll(&mut self) -> toile::Result<Option<[usize; 2]>> {
        if let Some(finished) = self.thread.take_if(|thread| thread.is_finished()) {
            finished.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        }
        Ok(self.thread.is_some().then(|| [self.warm_up.compiled(), self.warm_up.total()]))
    }
}

/// Returns early if `is_cancelled`.
pub fn compile_with_progress(gpu: &Gpu, warm_up: WarmUp, is_cancelled: fn() -> bool) -> toile::Result<()> {
    let bar = progress_bar("compiling", warm_up.total() as u64, "kernels");
    let mut compilation = Compilation::start(gpu, warm_up);
    while let Some([compiled, _]) = compilation.poll()?.filter(|_| !is_cancelled()) {
        bar.set_position(compiled as u64);
        std::thread::sleep(POLL_INTERVAL);
    }
    bar.finish_and_clear();
    Ok(())
}

fn compile_side_by_side(warm_up: &WarmUp, adapter: &wgpu::AdapterInfo) -> toile::Result<()> {
    let help = || match adapter.device_type {
        // A helper only saves time, so its failure is no error: what it leaves compiles at its first use.
        wgpu::DeviceType::Cpu if has_mesa_disk_cache(adapter) => {
            drop(Gpu::named(&adapter.name).and_then(|other| warm_up.compile_all_on(&other)))
        }
        _ => drop(warm_up.compile_all()),
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS);
    std::thread::scope(|scope| {
        (1..threads).for_each(|_| drop(scope.spawn(help)));
        warm_up.compile_all()
    })
}

fn has_mesa_disk_cache(adapter: &wgpu::AdapterInfo) -> bool {
    let is_disabled = std::env::var("MESA_SHADER_CACHE_DISABLE").is_ok_and(|value| value == "true" || value == "1");
    adapter.name.contains("llvmpipe") && adapter.backend == wgpu::Backend::Vulkan && !is_disabled
}

/// wgpu's pipeline cache, with its file in the user's cache folder. It only saves time, so failures are ignored.
struct StoredCache {
    cache: wgpu::PipelineCache,
    path: PathBuf,
}

impl StoredCache {
    fn open(device: &wgpu::Device) -> Option<Self> {
        device.features().contains(wgpu::Features::PIPELINE_CACHE).then_some(())?;
        let folder = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
        let caches =
            folder("XDG_CACHE_HOME").or(folder("LOCALAPPDATA")).or(folder("HOME").map(|home| home.join(".cache")))?;
        let path = caches.join("toile").join(wgpu::util::pipeline_cache_key(&device.adapter_info())?);
        let data = std::fs::read(&path).ok();
        let descriptor = wgpu::PipelineCacheDescriptor { label: Some("toile"), data: data.as_deref(), fallback: true };
        // SAFETY: only `save` writes the file, whole, from `get_data`. wgpu drops the data of another driver.
        Some(Self { cache: unsafe { device.create_pipeline_cache(&descriptor) }, path })
    }

    fn save(self) {
        let (Some(data), Some(folder)) = (self.cache.get_data(), self.path.parent()) else { return };
        let staged = std::fs::create_dir_all(folder).and_then(|()| tempfile::NamedTempFile::new_in(folder));
        drop(staged.and_then(|mut file| file.write_all(&data).and_then(|()| Ok(file.persist(&self.path)?))));
    }
}
