//! The renderer's pipelines, and the uniform and instance records that they read.

use std::cell::OnceCell;

use bytemuck::{Pod, Zeroable};
use toile::wgpu::{self, vertex_attr_array};

use super::corner_mesh::LookVertex;
use super::materials::material_layout;
use super::mesh_cache::RestVertex;

pub const COLOUR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
pub const SAMPLES: u32 = 4;
/// The vertex buffer that only materials read.
pub const LOOK_SLOT: u32 = 5;
const MATERIAL_VERTEX: &str = "vertex_material";

const SOURCE: &str = concat!(
    include_str!("../../../../shaders/view/geometry.wgsl"),
    include_str!("../../../../shaders/view/light.wgsl"),
    include_str!("../../../../shaders/view/surfaces.wgsl"),
    include_str!("../../../../shaders/view/material.wgsl"),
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

/// What is drawn, which decides its lighting.
#[derive(Clone, Copy, PartialEq)]
pub enum Surface {
    Cloth,
    Collider,
    Floor,
}

pub struct Pipelines {
    pub shadow: wgpu::RenderPipeline,
    pub wireframe: wgpu::RenderPipeline,
    /// By [`Surface`].
    plain: [wgpu::RenderPipeline; 3],
    /// For cloth and for colliders, each made when it is first drawn.
    material: [OnceCell<wgpu::RenderPipeline>; 2],
    builder: Builder,
}

struct Builder {
    device: wgpu::Device,
    module: wgpu::ShaderModule,
}

impl Surface {
    fn primitive(self) -> wgpu::PrimitiveState {
        wgpu::PrimitiveState { cull_mode: (self != Self::Cloth).then_some(wgpu::Face::Back), ..Default::default() }
    }
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: Some("view"),
            source: wgpu::ShaderSource::Wgsl(SOURCE.into()),
        });
        let builder = Builder { device: device.clone(), module };
        let lines = wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::LineList, ..Default::default() };
        let plain =
            [(Surface::Cloth, "shade_cloth"), (Surface::Collider, "shade_collider"), (Surface::Floor, "shade_floor")];
        Self {
            shadow: builder.build("vertex_shadow", None, Default::default()),
            wireframe: builder.build("vertex_wireframe", Some("shade_wireframe"), lines),
            plain: plain.map(|(surface, fragment)| builder.build("vertex_main", Some(fragment), surface.primitive())),
            material: Default::default(),
            builder,
        }
    }

    /// Draws gingham on cloth, and one colour on a collider.
    pub fn plain(&self, surface: Surface) -> &wgpu::RenderPipeline {
        &self.plain[surface as usize]
    }

    /// Draws the material in bind group 2.
    pub fn material(&self, surface: Surface) -> &wgpu::RenderPipeline {
        let (index, fragment) =
            if surface == Surface::Cloth { (0, "shade_cloth_material") } else { (1, "shade_collider_material") };
        self.material[index].get_or_init(|| self.builder.build(MATERIAL_VERTEX, Some(fragment), surface.primitive()))
    }
}

impl Builder {
    fn build(&self, vertex: &str, fragment: Option<&str>, primitive: wgpu::PrimitiveState) -> wgpu::RenderPipeline {
        let (Self { device, module }, has_material) = (self, vertex == MATERIAL_VERTEX);
        let attributes: [&[wgpu::VertexAttribute]; 6] = [
            &vertex_attr_array![0 => Float32x3],
            &vertex_attr_array![1 => Float32x3],
            &vertex_attr_array![2 => Float32],
            &vertex_attr_array![3 => Float32x3, 4 => Float32x2],
            &vertex_attr_array![5 => Float32x4, 6 => Float32x4, 7 => Float32x3],
            &vertex_attr_array![8 => Float32x4, 9 => Float32x2, 10 => Float32x2, 11 => Float32x2],
        ];
        let strides = [12, 12, 4, size_of::<RestVertex>(), size_of::<Instance>(), size_of::<LookVertex>()];
        let buffers = [0, 1, 2, 3, 4, 5].map(|slot| {
            let step_mode = if slot == 4 { wgpu::VertexStepMode::Instance } else { wgpu::VertexStepMode::Vertex };
            wgpu::VertexBufferLayout { array_stride: strides[slot] as u64, step_mode, attributes: attributes[slot] }
                .into()
        });
        let buffers = &buffers[..LOOK_SLOT as usize + usize::from(has_material)];
        // A material's alpha is its coverage, and the image stays opaque.
        let targets = &[Some(wgpu::ColorTargetState { write_mask: wgpu::ColorWrites::COLOR, ..COLOUR_FORMAT.into() })];
        let ([view, shadow], material) = (bind_group_layouts(device), material_layout(device));
        let groups = [Some(&view), Some(&shadow), Some(&material)];
        let bind_group_layouts = &groups[..1 + usize::from(fragment.is_some()) + usize::from(has_material)];
        // The camera uses reversed depth; the shadow map does not.
        let (compare, bias) = match fragment {
            Some(_) => (wgpu::CompareFunction::Greater, wgpu::DepthBiasState::default()),
            None => (wgpu::CompareFunction::Less, wgpu::DepthBiasState { constant: 2, slope_scale: 2.0, clamp: 0.0 }),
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
                alpha_to_coverage_enabled: has_material,
                ..Default::default()
            },
            multiview_mask: None,
            cache: None,
        })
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
