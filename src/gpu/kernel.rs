//! A compute pipeline whose buffers are bound by the names that its WGSL gives them.

use super::buffer::create_small_buffer;

pub(crate) struct Kernel {
    pub pipeline: wgpu::ComputePipeline,
    layout: wgpu::BindGroupLayout,
    names: Vec<(u32, String)>,
}

/// The binding, type and name of a line such as `@group(0) @binding(3) var<storage, read_write> points: array<Point>;`.
fn parse_binding(line: &str) -> Option<(u32, wgpu::BufferBindingType, &str)> {
    let (binding, rest) = line.strip_prefix("@group(0) @binding(")?.split_once(") var<")?;
    let (space, rest) = rest.split_once("> ")?;
    let ty = match space {
        "uniform" => wgpu::BufferBindingType::Uniform,
        _ => wgpu::BufferBindingType::Storage { read_only: !space.ends_with("read_write") },
    };
    Some((binding.parse().ok()?, ty, rest.split_once(':')?.0))
}

impl Kernel {
    /// Group 0 holds the storage buffers, and groups 1 and 2 a uniform each.
    pub fn new(
        device: &wgpu::Device,
        label: &str,
        source: &str,
        constants: &[(&str, f64)],
        uniform: &wgpu::BindGroupLayout,
        cache: Option<&wgpu::PipelineCache>,
    ) -> Self {
        let bindings = source.lines().filter_map(parse_binding);
        let (entries, names): (Vec<_>, Vec<_>) =
            bindings.map(|(binding, ty, name)| (buffer_entry(binding, ty), (binding, name.to_owned()))).unzip();
        let is_declared = |name: &str| source.contains(&format!("override {name}:"));
        let constants: Vec<_> = constants.iter().copied().filter(|(name, _)| is_declared(name)).collect();

        let label = Some(label);
        let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries: &entries });
        let shader = wgpu::ShaderModuleDescriptor { label, source: wgpu::ShaderSource::Wgsl(source.into()) };
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: Some(&device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label,
                bind_group_layouts: &[Some(&layout), Some(uniform), Some(uniform)],
                immediate_size: 0,
            })),
            module: &device.create_shader_module(shader),
            entry_point: None,
            // Every kernel writes its workgroup memory before it reads it.
            compilation_options: wgpu::PipelineCompilationOptions {
                constants: &constants,
                zero_initialize_workgroup_memory: false,
            },
            cache,
        });
        Self { pipeline, layout, names }
    }

    pub fn bind<'a>(&self, device: &wgpu::Device, buffer: impl Fn(&str) -> wgpu::BufferBinding<'a>) -> wgpu::BindGroup {
        let resources = self.names.iter().map(|(binding, name)| (*binding, buffer(name)));
        bind_buffers(device, &self.layout, resources)
    }

    /// Submits a dispatch of no workgroups. A software driver generates a kernel's machine code only at its first dispatch.
    pub fn submit_empty_dispatch(&self, device: &wgpu::Device, queue: &wgpu::Queue, uniform: &wgpu::BindGroupLayout) {
        let bind = |layout, bindings: Vec<u32>| {
            let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::UNIFORM;
            let buffers: Vec<_> =
                bindings.iter().map(|_| create_small_buffer(device, "toile", 1 << 16, usage)).collect();
            bind_buffers(
                device,
                layout,
                bindings.into_iter().zip(buffers.iter().map(wgpu::Buffer::as_entire_buffer_binding)),
            )
        };
        let mut encoder = device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &bind(&self.layout, self.names.iter().map(|name| name.0).collect()), &[]);
        let uniform = bind(uniform, vec![0]);
        pass.set_bind_group(1, &uniform, &[]);
        pass.set_bind_group(2, &uniform, &[]);
        pass.dispatch_workgroups(0, 1, 1);
        drop(pass);
        queue.submit([encoder.finish()]);
    }
}

pub(super) fn bind_buffers<'a>(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    buffers: impl Iterator<Item = (u32, wgpu::BufferBinding<'a>)>,
) -> wgpu::BindGroup {
    let entry = |(binding, buffer)| wgpu::BindGroupEntry { binding, resource: wgpu::BindingResource::Buffer(buffer) };
    let entries: Vec<_> = buffers.map(entry).collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
}

/// One uniform.
pub(crate) fn uniform_layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let entries = &[buffer_entry(0, wgpu::BufferBindingType::Uniform)];
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries })
}

fn buffer_entry(binding: u32, ty: wgpu::BufferBindingType) -> wgpu::BindGroupLayoutEntry {
    wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::COMPUTE,
        ty: wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None },
        count: None,
    }
}
