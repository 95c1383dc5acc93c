//! A compute pipeline whose buffers are bound by the names that its WGSL gives them.

use wgpu::naga;

pub(crate) struct Kernel {
    pub pipeline: wgpu::ComputePipeline,
    layout: wgpu::BindGroupLayout,
    names: Vec<(u32, String)>,
}

impl Kernel {
    /// Group 0 holds the storage buffers, and group 1 the uniforms.
    pub fn new(
        device: &wgpu::Device,
        label: &str,
        source: &str,
        constants: &[(&str, f64)],
        uniform: &wgpu::BindGroupLayout,
    ) -> Self {
        let module = naga::front::wgsl::parse_str(source)
            .unwrap_or_else(|error| panic!("built-in shader {label}: {}", error.emit_to_string(source)));
        let mut names = Vec::new();
        let mut entries = Vec::new();
        for (_, global) in module.global_variables.iter() {
            let ty = match global.space {
                naga::AddressSpace::Storage { access } => {
                    wgpu::BufferBindingType::Storage { read_only: !access.contains(naga::StorageAccess::STORE) }
                }
                _ => wgpu::BufferBindingType::Uniform,
            };
            if let (Some(slot @ naga::ResourceBinding { group: 0, .. }), Some(name)) = (&global.binding, &global.name) {
                entries.push(buffer_entry(slot.binding, ty, false));
                names.push((slot.binding, name.clone()));
            }
        }
        let declared = |name: &str| module.overrides.iter().any(|(_, constant)| constant.name.as_deref() == Some(name));
        let constants: Vec<_> = constants.iter().copied().filter(|(name, _)| declared(name)).collect();

        let label = Some(label);
        let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries: &entries });
        let shader = wgpu::ShaderModuleDescriptor { label, source: wgpu::ShaderSource::Wgsl(source.into()) };
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: Some(&device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label,
                bind_group_layouts: &[Some(&layout), Some(uniform)],
                immediate_size: 0,
            })),
            module: &device.create_shader_module(shader),
            entry_point: None,
            // Every kernel writes its workgroup memory before it reads it.
            compilation_options: wgpu::PipelineCompilationOptions {
                constants: &constants,
                zero_initialize_workgroup_memory: false,
            },
            cache: None,
        });
        Self { pipeline, layout, names }
    }

    pub fn bind<'a>(&self, device: &wgpu::Device, buffer: impl Fn(&str) -> wgpu::BufferBinding<'a>) -> wgpu::BindGroup {
        let entry = |(binding, name): &(u32, String)| wgpu::BindGroupEntry {
            binding: *binding,
            resource: wgpu::BindingResource::Buffer(buffer(name)),
        };
        let entries: Vec<_> = self.names.iter().map(entry).collect();
        device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout: &self.layout, entries: &entries })
    }
}

/// Two uniforms, at offsets chosen for each dispatch.
pub(crate) fn uniform_layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let entries = &[0, 1].map(|binding| buffer_entry(binding, wgpu::BufferBindingType::Uniform, true));
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries })
}

fn buffer_entry(binding: u32, ty: wgpu::BufferBindingType, has_dynamic_offset: bool) -> wgpu::BindGroupLayoutEntry {
    wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::COMPUTE,
        ty: wgpu::BindingType::Buffer { ty, has_dynamic_offset, min_binding_size: None },
        count: None,
    }
}
