//! The renderer's pipelines, and the uniform and instance records that they read.

use bytemuck::{Pod, Zeroable};
use toile::wgpu::{self, vertex_attr_array};

use super::mesh_cache::RestVertex;

pub const COLOUR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
pub const SAMPLES: u32 = 4;

const SOURCE: &str = concat!(
    include_str!("../../../../shaders/view/geometry.wgsl"),
    include_str!("../../../../shaders/view/light.wgsl"),
    include_str!("../../../../shaders/view/surfaces.wgsl"),
);

/// The uniforms. Must match `View` in `shaders/view/geometry.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct View {
    pub projection: [f32; 16],
    pub light_projection: [f32; 16],
    pub target: [f32; 3],
    pub colouring: u32,
    pub eye: [f32; 3],
    pub radius: f32,
    pub light: [f32; 4],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Instance {
    pub position: [f32; 3],
    pub scale: f32,
    pub rotation: [f32; 4],
    pub colour: [f32; 3],
}

pub struct Pipelines {
    pub shadow: wgpu::RenderPipeline,
    pub cloth: wgpu::RenderPipeline,
    pub collider: wgpu::RenderPipeline,
    pub floor: wgpu::RenderPipeline,
    pub wireframe: wgpu::RenderPipeline,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: Some("view"),
            source: wgpu::ShaderSource::Wgsl(SOURCE.into()),
        });
        let attributes: [&[wgpu::VertexAttribute]; 5] = [
            &vertex_attr_array![0 => Float32x3],
            &vertex_attr_array![1 => Float32x3],
            &vertex_attr_array![2 => Float32],
            &vertex_attr_array![3 => Float32x3, 4 => Float32x2],
            &vertex_attr_array![5 => Float32x4, 6 => Float32x4, 7 => Float32x3],
        ];
        let strides = [12, 12, 4, size_of::<RestVertex>(), size_of::<Instance>()];
        let buffers = &[0, 1, 2, 3, 4].map(|slot| {
            let step_mode = if slot == 4 { wgpu::VertexStepMode::Instance } else { wgpu::VertexStepMode::Vertex };
            wgpu::VertexBufferLayout { array_stride: strides[slot] as u64, step_mode, attributes: attributes[slot] }
                .into()
        });
        let targets = &[Some(COLOUR_FORMAT.into())];
        let layouts = bind_group_layouts(device);

        let pipeline = |vertex: &str, fragment: Option<&str>, primitive| {
            let groups = [Some(&layouts[0]), Some(&layouts[1])];
            let bind_group_layouts = &groups[..if fragment.is_some() { 2 } else { 1 }];
            // The camera uses reversed depth; the shadow map does not.
            let (compare, bias) = match fragment {
                Some(_) => (wgpu::CompareFunction::Greater, wgpu::DepthBiasState::default()),
                None => {
                    (wgpu::CompareFunction::Less, wgpu::DepthBiasState { constant: 2, slope_scale: 2.0, clamp: 0.0 })
                }
            };
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: fragment,
                layout: Some(&device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                    label: None,
                    bind_group_layouts,
                    immediate_size: 0,
                })),
                vertex: wgpu::VertexState {
                    module,
                    entry_point: Some(vertex),
                    compilation_options: Default::default(),
                    buffers,
                },
                fragment: fragment.map(|_| wgpu::FragmentState {
                    module,
                    entry_point: fragment,
                    compilation_options: Default::default(),
                    targets,
                }),
                primitive,
                depth_stencil: Some(wgpu::DepthStencilState {
                    format: DEPTH_FORMAT,
                    depth_write_enabled: Some(true),
                    depth_compare: Some(compare),
                    stencil: Default::default(),
                    bias,
                }),
                multisample: wgpu::MultisampleState {
                    count: if fragment.is_some() { SAMPLES } else { 1 },
                    ..Default::default()
                },
                multiview_mask: None,
                cache: None,
            })
        };
        let two_sided = wgpu::PrimitiveState::default();
        let front_only = wgpu::PrimitiveState { cull_mode: Some(wgpu::Face::Back), ..two_sided };
        let lines = wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::LineList, ..two_sided };
        Self {
            shadow: pipeline("vertex_shadow", None, two_sided),
            cloth: pipeline("vertex_main", Some("shade_cloth"), two_sided),
            collider: pipeline("vertex_main", Some("shade_collider"), front_only),
            floor: pipeline("vertex_main", Some("shade_floor"), front_only),
            wireframe: pipeline("vertex_wireframe", Some("shade_wireframe"), lines),
        }
    }
}

/// Group 0 is the uniforms. Group 1 is the shadow map and its sampler.
fn bind_group_layouts(device: &wgpu::Device) -> [wgpu::BindGroupLayout; 2] {
    let view = wgpu::BindingType::Buffer {
        ty: wgpu::BufferBindingType::Uniform,
        has_dynamic_offset: false,
        min_binding_size: None,
    };
    let shadow_map = wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Depth,
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };
    [&[view][..], &[shadow_map, wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Comparison)]].map(|types| {
        let visibility = wgpu::ShaderStages::VERTEX_FRAGMENT;
        let entries: Vec<_> = (0..)
            .zip(types)
            .map(|(binding, &ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None })
            .collect();
        device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
    })
}
