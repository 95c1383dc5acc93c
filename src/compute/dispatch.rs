//! Records dispatches, with their uniforms and bind groups.

use std::sync::Arc;

use super::buffers::Buffers;
use super::kernels::{Grid, KernelId};
use super::launch_shape::LaunchShape;
use super::lavapipe::sharing_cores;
use super::layout::SubstepUniforms;
use super::pipeline_cache::PipelineCache;
use super::specialisation::Specialisation;
use super::warm_up::{WarmUp, WorldPipelines};
use crate::error::Result;
use crate::gpu::{Timer, UNIFORM_STRIDE, UNIFORM_USAGE, UniformArray, create_buffer, create_small_buffer};

/// Incomplete Cholesky has the most passes: two for each colour, of which graph colouring keeps a `u64`.
const MAX_PASSES: u32 = 2 * u64::BITS;

/// A kernel, and its pass index: the colour, evaluation or Newton iteration that it works on.
pub(crate) type Dispatch = (KernelId, u32);

/// The points and leaves of the BVH. Those of cloths come before those of colliders.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BvhSizes {
    pub cloth_points: u32,
    pub points: u32,
    pub cloth_leaves: u32,
    pub leaves: u32,
}

/// The sizes of the grids that kernels are dispatched over.
#[derive(Default)]
pub(crate) struct GridSizes {
    pub tiles: u32,
    /// One for each rigid body, after the cloths' tiles.
    pub body_tiles: u32,
    /// Slots, empty ones included, and then one for each rigid body.
    pub cloths: u32,
    /// The collider slots up to the last rigid body's.
    pub bodies: u32,
    pub bvh: BvhSizes,
    /// For the kernels whose caller says how many threads they have.
    pub items: u32,
    /// The room for each colour in the list of XPBD constraints.
    pub colour_width: u32,
}

impl GridSizes {
    fn workgroups(&self, kernel: KernelId, buffers: &Buffers, shape: LaunchShape) -> u32 {
        let items = match kernel.grid() {
            Grid::Tiles => self.tiles,
            Grid::SolvedTiles => self.tiles + self.body_tiles,
            Grid::Bodies => self.bodies,
            Grid::ColliderLeaves => self.bvh.leaves - self.bvh.cloth_leaves,
            Grid::Cloths | Grid::ClothsByCores | Grid::ClothSlots => self.cloths,
            Grid::Single => 1,
            Grid::ClothPoints => self.bvh.cloth_points,
            Grid::ColliderPoints => self.bvh.points - self.bvh.cloth_points,
            Grid::LeafGroups => self.bvh.cloth_leaves.div_ceil(shape.thread_leaves()),
            Grid::LeafGroups256 => self.bvh.cloth_leaves.div_ceil(shape.thread_leaves()) + self.body_tiles,
            Grid::LeafParents => self.bvh.leaves.div_ceil(4),
            Grid::List(buffer) => buffers.list_length(buffer),
            Grid::Colour => self.colour_width,
            Grid::Items64 | Grid::Items256 => self.items,
        };
        items.div_ceil(kernel.items_per_workgroup())
    }
}

pub(crate) struct Dispatcher {
    device: wgpu::Device,
    pipelines: Arc<WorldPipelines>,
    /// One uniform for each substep of the frame.
    uniforms: UniformArray,
    /// The numbers from 0 on, each as a uniform.
    pass_indices: UniformArray,
    uniform_bytes: Vec<u8>,
    /// By [`PipelineCache::index`], for the buffers of `bound_generation`.
    bind_groups: Vec<Option<wgpu::BindGroup>>,
    bound_generation: u64,
    dispatch_count: u64,
    pub specialisation: Specialisation,
    pub grid: GridSizes,
    /// How many workgroups may share a solve, if the driver allows that.
    pub sharing_cores: Option<u32>,
    /// While there is a timer, each dispatch gets a timed pass of its own.
    pub timer: Option<Timer>,
}

impl Dispatcher {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, shape: LaunchShape) -> Self {
        let pipelines = Arc::new(WorldPipelines::new(PipelineCache::of(device, shape)));
        // As `pass_index` in shaders/common/uniforms.wgsl.
        let passes = (0..MAX_PASSES).flat_map(|index| [[index, f32::INFINITY.to_bits(), 0, 0]; UNIFORM_STRIDE / 16]);
        let passes: Vec<_> = passes.collect();
        let [uniforms, pass_indices] = [1, MAX_PASSES.into()].map(|count: u64| {
            create_small_buffer(device, "toile uniforms", count * UNIFORM_STRIDE as u64, UNIFORM_USAGE)
        });
        queue.write_buffer(&pass_indices, 0, bytemuck::cast_slice(&passes));
        Self {
            device: device.clone(),
            pipelines,
            uniforms: UniformArray::new(uniforms),
            pass_indices: UniformArray::new(pass_indices),
            uniform_bytes: Vec::new(),
            bind_groups: vec![None; PipelineCache::COUNT],
            bound_generation: 0,
            dispatch_count: 0,
            specialisation: Specialisation::default(),
            grid: GridSizes::default(),
            sharing_cores: sharing_cores(device, shape),
            timer: None,
        }
    }

    pub fn shape(&self) -> LaunchShape {
        self.pipelines.cache.shape
    }

    pub fn warm_up(&self, queue: &wgpu::Queue, kernels: Vec<(KernelId, Specialisation)>) -> WarmUp {
        WarmUp::new(&self.pipelines, queue, kernels)
    }

    pub fn write_uniforms(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        substeps: impl Iterator<Item = SubstepUniforms>,
    ) {
        self.uniform_bytes.clear();
        for substep in substeps {
            self.uniform_bytes.extend_from_slice(bytemuck::bytes_of(&substep));
            self.uniform_bytes.resize(self.uniform_bytes.len().next_multiple_of(UNIFORM_STRIDE), 0);
        }
        if self.uniform_bytes.len() as u64 > self.uniforms.buffer.size() {
            let size = self.uniform_bytes.len().next_power_of_two();
            let grown = create_buffer(&self.device, "toile uniforms", size as u64, UNIFORM_USAGE);
            buffers.keep_failure(grown.map(|buffer| self.uniforms = UniformArray::new(buffer)));
        }
        buffers.write_bytes(encoder, &self.uniforms.buffer, 0, &self.uniform_bytes);
    }

    /// Records `dispatches` once for each of the first `substeps` uniforms of the last [`Dispatcher::write_uniforms`].
    pub fn record(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        dispatches: &[Dispatch],
        substeps: u32,
    ) {
        let recorded = buffers.check().and_then(|()| self.try_record(encoder, buffers, dispatches, substeps));
        buffers.keep_failure(recorded);
    }

    fn try_record(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &Buffers,
        dispatches: &[Dispatch],
        substeps: u32,
    ) -> Result<()> {
        self.drop_stale_bind_groups(buffers);
        let mut all = (0..substeps).flat_map(|substep| dispatches.iter().map(move |&dispatch| (dispatch, substep)));
        if let Some(mut timer) = self.timer.take() {
            let recorded = all.try_for_each(|(dispatch, substep)| {
                if self.grid.workgroups(dispatch.0, buffers, self.shape()) == 0 {
                    return Ok(());
                }
                let timestamp_writes = Some(timer.time_pass(dispatch.0.name()));
                let mut pass =
                    encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
                self.dispatch(&mut pass, buffers, dispatch, substep, None)
            });
            self.timer = Some(timer);
            recorded
        } else {
            let descriptor = wgpu::ComputePassDescriptor { label: Some("toile"), timestamp_writes: None };
            let mut pass = encoder.begin_compute_pass(&descriptor);
            all.try_for_each(|(dispatch, substep)| self.dispatch(&mut pass, buffers, dispatch, substep, None))
        }
    }

    /// Records a kernel that also binds a buffer of the host's.
    pub fn record_with_host(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        kernel: KernelId,
        host: wgpu::BufferBinding<'_>,
    ) {
        self.drop_stale_bind_groups(buffers);
        let mut pass = encoder.begin_compute_pass(&Default::default());
        let recorded = buffers.check().and_then(|()| self.dispatch(&mut pass, buffers, (kernel, 0), 0, Some(host)));
        buffers.keep_failure(recorded);
    }

    fn dispatch(
        &mut self,
        pass: &mut wgpu::ComputePass<'_>,
        buffers: &Buffers,
        (kernel, pass_index): Dispatch,
        substep: u32,
        host: Option<wgpu::BufferBinding<'_>>,
    ) -> Result<()> {
        let workgroups = self.grid.workgroups(kernel, buffers, self.shape());
        if workgroups == 0 {
            return Ok(());
        }
        let compiled = self.pipelines.get(kernel, self.specialisation)?;
        let binding = |name: &str| {
            let own = buffers.named(name).map(wgpu::Buffer::as_entire_buffer_binding);
            own.or_else(|| host.clone()).expect("kernels bind only the world's buffers and the host's")
        };
        // The host's buffer is not kept bound, so that the host can free it.
        let mut transient = None;
        let cached = &mut self.bind_groups[self.pipelines.cache.index(kernel, self.specialisation)];
        let group = if host.is_some() { &mut transient } else { cached };
        pass.set_pipeline(&compiled.pipeline);
        pass.set_bind_group(0, &*group.get_or_insert_with(|| compiled.bind(&self.device, binding)), &[]);
        let layout = &self.pipelines.cache.uniform_layout;
        pass.set_bind_group(1, self.uniforms.bind_group(&self.device, layout, substep), &[]);
        pass.set_bind_group(2, self.pass_indices.bind_group(&self.device, layout, pass_index), &[]);
        let rows = self.sharing_cores.filter(|_| kernel.grid() == Grid::ClothsByCores);
        pass.dispatch_workgroups(workgroups, rows.unwrap_or(1), 1);
        self.dispatch_count += 1;
        Ok(())
    }

    /// Drops the bind groups of buffers that have been replaced, and with them the buffers.
    fn drop_stale_bind_groups(&mut self, buffers: &Buffers) {
        if std::mem::replace(&mut self.bound_generation, buffers.generation()) != buffers.generation() {
            self.bind_groups.fill(None);
        }
    }

    pub fn dispatch_count(&self) -> u64 {
        self.dispatch_count
    }

    pub fn pipeline_count(&self) -> usize {
        self.pipelines.used_count()
    }

    pub fn bytes(&self) -> u64 {
        self.uniforms.buffer.size() + self.pass_indices.buffer.size()
    }
}
