//! Records the dispatches of a step.

use wgpu::util::DeviceExt;

use super::kernels::Grid;
use super::layout::SubstepUniforms;
use super::{Job, LaunchShape, MAX_COLOURS, KernelId, Buffers, Specialisation};
use crate::contact::TreeSizes;
use crate::gpu::{Kernel, Timer, create_buffer, uniform_layout};

/// The largest alignment that a device may ask of a uniform's offset.
const STEP_STRIDE: usize = 256;

pub(crate) struct Dispatcher {
    device: wgpu::Device,
    pub shape: LaunchShape,
    step_layout: wgpu::BindGroupLayout,
    /// One uniform for each substep of the frame.
    steps: wgpu::Buffer,
    /// The numbers from 0 on, as uniforms that tell a stage which turn it is on.
    turns: wgpu::Buffer,
    step_group: wgpu::BindGroup,
    step_bytes: Vec<u8>,
    /// By stage and variant. Each is compiled when it is first needed.
    kernels: Vec<[Option<Compiled>; Specialisation::COUNT]>,
    /// By stage: what it reads of the variant, once that has been looked up.
    variants_read: Vec<Option<Specialisation>>,
    pub variant: Specialisation,
    bound_generation: u64,
    pub tile_count: u32,
    pub cloth_count: u32,
    pub tree: TreeSizes,
    /// For the stages whose caller says how many threads they have.
    pub item_count: u32,
    /// The room for each colour in the list of XPBD's constraints.
    pub colour_width: u32,
    pub dispatches: u64,
    /// While there is one, each dispatch gets a timed pass of its own.
    pub timer: Option<Timer>,
}

struct Compiled {
    kernel: Kernel,
    group: Option<wgpu::BindGroup>,
}

impl Dispatcher {
    pub fn new(device: &wgpu::Device, shape: LaunchShape) -> Self {
        let step_layout = uniform_layout(device);
        let numbers = (0..2 * MAX_COLOURS).flat_map(|turn| [turn; STEP_STRIDE / 4]).collect::<Vec<_>>();
        let (contents, usage) = (bytemuck::cast_slice(&numbers), wgpu::BufferUsages::UNIFORM);
        let turns = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: Some("toile turns"),
            contents,
            usage,
        });
        let (steps, step_group) = create_steps(device, &step_layout, &turns, STEP_STRIDE);
        Self {
            device: device.clone(),
            shape,
            step_layout,
            steps,
            turns,
            step_group,
            step_bytes: Vec::new(),
            kernels: KernelId::ALL.iter().map(|_| Default::default()).collect(),
            variants_read: vec![None; KernelId::ALL.len()],
            variant: Specialisation::default(),
            tile_count: 0,
            cloth_count: 0,
            tree: TreeSizes::default(),
            item_count: 0,
            colour_width: 0,
            bound_generation: 0,
            dispatches: 0,
            timer: None,
        }
    }

    pub fn write_steps(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        steps: impl Iterator<Item = SubstepUniforms>,
    ) {
        self.step_bytes.clear();
        for step in steps {
            self.step_bytes.extend_from_slice(bytemuck::bytes_of(&step));
            self.step_bytes.resize(self.step_bytes.len().next_multiple_of(STEP_STRIDE), 0);
        }
        if self.step_bytes.len() as u64 > self.steps.size() {
            (self.steps, self.step_group) =
                create_steps(&self.device, &self.step_layout, &self.turns, self.step_bytes.len().next_power_of_two());
        }
        buffers.uploader.write(encoder, &self.steps, 0, &self.step_bytes);
    }

    /// Records each stage with the uniform of that index among the last [`Dispatcher::write_steps`].
    pub fn record(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &Buffers,
        stages: impl Iterator<Item = (Job, u32)>,
    ) {
        self.forget_outdated_groups(buffers);
        if let Some(mut timer) = self.timer.take() {
            for (stage, step) in stages {
                if self.items(stage.0, buffers) == 0 {
                    continue;
                }
                let timestamp_writes = Some(timer.time_pass(stage.0.name()));
                let mut pass =
                    encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
                self.dispatch(&mut pass, buffers, stage, step, None);
            }
            self.timer = Some(timer);
        } else {
            let mut pass = encoder
                .begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("toile"), timestamp_writes: None });
            stages.for_each(|(stage, step)| self.dispatch(&mut pass, buffers, stage, step, None));
        }
    }

    /// Records a stage that also binds a buffer of the host's.
    pub fn record_with_host(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &Buffers,
        stage: KernelId,
        host: wgpu::BufferBinding<'_>,
    ) {
        self.forget_outdated_groups(buffers);
        self.dispatch(&mut encoder.begin_compute_pass(&Default::default()), buffers, (stage, 0), 0, Some(host));
    }

    fn dispatch(
        &mut self,
        pass: &mut wgpu::ComputePass<'_>,
        buffers: &Buffers,
        (stage, turn): Job,
        step: u32,
        host: Option<wgpu::BufferBinding<'_>>,
    ) {
        let groups = self.items(stage, buffers).div_ceil(stage.items_a_group());
        if groups == 0 {
            return;
        }
        let read = *self.variants_read[stage as usize].get_or_insert_with(|| Specialisation::read_by(stage.source()));
        let variant = self.variant.within(read);
        let compiled = self.kernels[stage as usize][variant.index()].get_or_insert_with(|| {
            let constants: Vec<_> = self.shape.constants().into_iter().chain(variant.constants()).collect();
            let kernel = Kernel::new(&self.device, stage.name(), stage.source(), &constants, &self.step_layout);
            Compiled { kernel, group: None }
        });
        let binding = |name: &str| {
            let table = buffers.named(name).map(wgpu::Buffer::as_entire_buffer_binding);
            table.or_else(|| host.clone()).expect("kernels bind only tables and the host's buffer")
        };
        pass.set_pipeline(&compiled.kernel.pipeline);
        let bind = || compiled.kernel.bind(&self.device, binding);
        // The host's buffer is not kept bound, so that the host can free it.
        let mut passing = None;
        let group = if host.is_some() { &mut passing } else { &mut compiled.group };
        pass.set_bind_group(0, &*group.get_or_insert_with(bind), &[]);
        pass.set_bind_group(1, &self.step_group, &[step, turn].map(|index| index * STEP_STRIDE as u32));
        pass.dispatch_workgroups(groups, 1, 1);
        self.dispatches += 1;
    }

    fn items(&self, stage: KernelId, buffers: &Buffers) -> u32 {
        match stage.grid() {
            Grid::Tiles => self.tile_count,
            Grid::Cloths | Grid::ClothSlots => self.cloth_count,
            Grid::Whole => 1,
            Grid::ClothPoints => self.tree.cloth_points,
            Grid::ColliderPoints => self.tree.points - self.tree.cloth_points,
            Grid::ClothLeaves => self.tree.cloth_leaves,
            Grid::Twigs => self.tree.leaves.div_ceil(4),
            Grid::List(table) => buffers.list_length(table),
            Grid::Colour => self.colour_width,
            Grid::Items64 | Grid::Items256 => self.item_count,
        }
    }

    /// Drops the bind groups of buffers that have been replaced, and with them the buffers.
    fn forget_outdated_groups(&mut self, buffers: &Buffers) {
        if std::mem::replace(&mut self.bound_generation, buffers.generation()) != buffers.generation() {
            self.kernels.iter_mut().flatten().flatten().for_each(|compiled| compiled.group = None);
        }
    }

    pub fn bytes(&self) -> u64 {
        self.steps.size() + self.turns.size()
    }
}

fn create_steps(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    turns: &wgpu::Buffer,
    size: usize,
) -> (wgpu::Buffer, wgpu::BindGroup) {
    let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
    let buffer = create_buffer(device, "toile steps", size as u64, usage);
    let entries =
        &[(0, &buffer, size_of::<SubstepUniforms>()), (1, turns, 16)].map(|(binding, buffer, size)| wgpu::BindGroupEntry {
            binding,
            resource: wgpu::BindingResource::Buffer(wgpu::BufferBinding {
                buffer,
                offset: 0,
                size: wgpu::BufferSize::new(size as u64),
            }),
        });
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries });
    (buffer, group)
}
