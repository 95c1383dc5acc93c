//! Draws a shadow map, then the lit scene, into a texture of its own.

use glam::{Quat, Vec3};
use toile::Gpu;
use toile::wgpu::{self, util::DeviceExt};

use super::models::Model;
use super::pipelines::{COLOUR_FORMAT, DEPTH_FORMAT, Instance, Pipelines, SAMPLES, View};
use super::{Camera, Models, Posed};
use crate::failure::Outcome;

const SHADOW_SIZE: u32 = 1024;
/// As `BACKDROP` in `shaders/view/light.wgsl`, in sRGB.
const BACKDROP: wgpu::Color = wgpu::Color { r: 0.86, g: 0.87, b: 0.89, a: 1.0 };
/// Linear RGB.
const DYES: [[f32; 3]; 5] =
    [[0.52, 0.045, 0.04], [0.03, 0.12, 0.42], [0.04, 0.25, 0.10], [0.65, 0.30, 0.02], [0.22, 0.05, 0.35]];
const SOLID_COLOUR: [f32; 3] = [0.30, 0.22, 0.15];
/// A floor is drawn this many times as wide as the subject, and fades before its edge.
const FLOOR_REACH: f32 = 8.0;

pub struct ClothVertices<'a> {
    pub positions: wgpu::BufferSlice<'a>,
    pub normals: wgpu::BufferSlice<'a>,
    pub pressures: Option<wgpu::BufferSlice<'a>>,
}

/// As `COLOURING_*` in `shaders/view/surfaces.wgsl`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Colouring {
    #[default]
    Fabric,
    Strain,
    Contact,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub colouring: Colouring,
    pub wireframe: bool,
}

pub struct Renderer {
    gpu: Gpu,
    pipelines: Pipelines,
    view: wgpu::Buffer,
    view_group: wgpu::BindGroup,
    shadow_map: wgpu::TextureView,
    shadow_group: wgpu::BindGroup,
    targets: Targets,
}

struct Targets {
    samples: wgpu::TextureView,
    depth: wgpu::TextureView,
    picture: wgpu::TextureView,
}

impl Targets {
    fn new(device: &wgpu::Device, size: [u32; 2]) -> Self {
        let readable = wgpu::TextureUsages::COPY_SRC | wgpu::TextureUsages::TEXTURE_BINDING;
        Self {
            samples: attachment(device, size, COLOUR_FORMAT, SAMPLES, wgpu::TextureUsages::empty()),
            depth: attachment(device, size, DEPTH_FORMAT, SAMPLES, wgpu::TextureUsages::empty()),
            picture: attachment(device, size, COLOUR_FORMAT, 1, readable),
        }
    }
}

/// One thing to draw.
struct Part<'a> {
    model: &'a Model,
    positions: wgpu::BufferSlice<'a>,
    normals: wgpu::BufferSlice<'a>,
    pressures: Option<wgpu::BufferSlice<'a>>,
    pipeline: &'a wgpu::RenderPipeline,
    instance: Instance,
    casts_shadow: bool,
    edges: Option<&'a wgpu::Buffer>,
}

impl Part<'_> {
    fn draw(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        pipeline: &wgpu::RenderPipeline,
        indices: &wgpu::Buffer,
        instance: u32,
    ) {
        pass.set_pipeline(pipeline);
        // Only the contact view reads pressures; without them any long enough buffer fills the slot.
        let buffers =
            [self.positions, self.normals, self.pressures.unwrap_or(self.positions), self.model.rest.slice(..)];
        (0..).zip(buffers).for_each(|(slot, buffer)| pass.set_vertex_buffer(slot, buffer));
        pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..(indices.size() / 4) as u32, 0, instance..instance + 1);
    }
}

impl Renderer {
    pub fn new(gpu: &Gpu, size: [u32; 2]) -> Self {
        let device = &gpu.device;
        let pipelines = Pipelines::new(device);
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let view = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents: &[0; size_of::<View>()],
            usage,
        });
        let shadow_map = attachment(device, [SHADOW_SIZE; 2], DEPTH_FORMAT, 1, wgpu::TextureUsages::TEXTURE_BINDING);
        let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            compare: Some(wgpu::CompareFunction::LessEqual),
            ..Default::default()
        });
        let group = |index, resources: Vec<wgpu::BindingResource<'_>>| {
            let entries: Vec<_> =
                (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
            let layout = &pipelines.cloth.get_bind_group_layout(index);
            device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
        };
        let view_group = group(0, vec![view.as_entire_binding()]);
        let shadow_group =
            group(1, vec![wgpu::BindingResource::TextureView(&shadow_map), wgpu::BindingResource::Sampler(&sampler)]);
        Self {
            gpu: gpu.clone(),
            pipelines,
            view,
            view_group,
            shadow_map,
            shadow_group,
            targets: Targets::new(device, size),
        }
    }

    pub fn resize(&mut self, size: [u32; 2]) {
        self.targets = Targets::new(&self.gpu.device, size);
    }

    /// In sRGB values, though its format does not say so.
    pub fn picture(&self) -> &wgpu::TextureView {
        &self.targets.picture
    }

    pub fn size(&self) -> [u32; 2] {
        let texture = self.targets.picture.texture();
        [texture.width(), texture.height()]
    }

    pub fn aspect(&self) -> f32 {
        let [width, height] = self.size();
        width as f32 / height as f32
    }

    /// One picture for each submission.
    pub fn draw(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        camera: &Camera,
        models: &Models,
        cloths: &[ClothVertices<'_>],
        colliders: &[Posed],
        look: Look,
    ) {
        let view = View {
            projection: camera.view_projection(self.aspect()).to_cols_array(),
            light_projection: camera.light_projection().to_cols_array(),
            target: camera.target.into(),
            colouring: look.colouring as u32,
            eye: camera.eye().into(),
            radius: camera.subject.radius(),
            light: camera.light().extend(0.0).into(),
        };
        self.gpu.queue.write_buffer(&self.view, 0, bytemuck::bytes_of(&view));
        models.reshape(&self.gpu.queue, colliders);
        let parts = self.parts(camera, models, cloths, colliders);
        let instances: Vec<_> = parts.iter().map(|part| part.instance).collect();
        let (contents, usage) = (bytemuck::cast_slice(&instances), wgpu::BufferUsages::VERTEX);
        let instances =
            self.gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage });

        let mut pass = self.begin_pass(encoder, &[], &self.shadow_map, 1.0, &instances);
        for (index, part) in (0..).zip(&parts).filter(|(_, part)| part.casts_shadow) {
            part.draw(&mut pass, &self.pipelines.shadow, &part.model.triangles, index);
        }
        drop(pass);

        let colour = wgpu::RenderPassColorAttachment {
            view: &self.targets.samples,
            depth_slice: None,
            resolve_target: Some(&self.targets.picture),
            ops: wgpu::Operations { load: wgpu::LoadOp::Clear(BACKDROP), store: wgpu::StoreOp::Discard },
        };
        let mut pass = self.begin_pass(encoder, &[Some(colour)], &self.targets.depth, 0.0, &instances);
        pass.set_bind_group(1, &self.shadow_group, &[]);
        for (index, part) in (0..).zip(&parts) {
            part.draw(&mut pass, part.pipeline, &part.model.triangles, index);
            if let Some(edges) = part.edges.filter(|_| look.wireframe) {
                part.draw(&mut pass, &self.pipelines.wire, edges, index);
            }
        }
    }

    fn parts<'a>(
        &'a self,
        camera: &Camera,
        models: &'a Models,
        cloths: &[ClothVertices<'a>],
        colliders: &[Posed],
    ) -> Vec<Part<'a>> {
        let cloths =
            models.cloths.iter().zip(cloths).zip(DYES.iter().cycle()).map(|((cloth, vertices), &colour)| Part {
                model: &cloth.model,
                positions: vertices.positions,
                normals: vertices.normals,
                pressures: vertices.pressures,
                pipeline: &self.pipelines.cloth,
                instance: Instance { position: [0.0; 3], scale: 1.0, rotation: Quat::IDENTITY.into(), colour },
                casts_shadow: true,
                edges: Some(&cloth.edges),
            });
        let colliders = models.colliders.iter().zip(colliders).map(|(collider, posed)| {
            let pose = posed.def.pose;
            let mut instance =
                Instance { position: pose.position(), scale: 1.0, rotation: pose.rotation(), colour: SOLID_COLOUR };
            if collider.is_plane {
                let up = Quat::from_array(pose.rotation()) * Vec3::Y;
                instance.position = (camera.target - up * up.dot(camera.target - Vec3::from(pose.position()))).into();
                instance.scale = FLOOR_REACH * camera.subject.radius();
            }
            Part {
                model: &collider.model,
                positions: collider.positions.slice(..),
                normals: collider.normals.slice(..),
                pressures: None,
                pipeline: if collider.is_plane { &self.pipelines.floor } else { &self.pipelines.solid },
                instance,
                casts_shadow: !collider.is_plane,
                edges: None,
            }
        });
        cloths.chain(colliders).collect()
    }

    fn begin_pass<'a>(
        &self,
        encoder: &'a mut wgpu::CommandEncoder,
        color_attachments: &[Option<wgpu::RenderPassColorAttachment<'_>>],
        depth: &wgpu::TextureView,
        farthest: f32,
        instances: &wgpu::Buffer,
    ) -> wgpu::RenderPass<'a> {
        let depth_ops = Some(wgpu::Operations { load: wgpu::LoadOp::Clear(farthest), store: wgpu::StoreOp::Store });
        let depth_stencil_attachment =
            Some(wgpu::RenderPassDepthStencilAttachment { view: depth, depth_ops, stencil_ops: None });
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments,
            depth_stencil_attachment,
            ..Default::default()
        });
        pass.set_bind_group(0, &self.view_group, &[]);
        pass.set_vertex_buffer(4, instances.slice(..));
        pass
    }

    /// The last picture, as rows of sRGB RGBA pixels.
    pub fn read_pixels(&self) -> Outcome<Vec<u8>> {
        let gpu = &self.gpu;
        let texture = self.targets.picture.texture();
        let row = 4 * texture.width();
        let stride = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(stride * texture.height()),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        gpu.run(|encoder| {
            let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: None };
            encoder.copy_texture_to_buffer(
                texture.as_image_copy(),
                wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
                texture.size(),
            );
            // A failure shows below, as a buffer that is not mapped.
            encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., drop);
            Ok(())
        })?;
        let bytes = buffer.get_mapped_range(..);
        #[cfg(not(all(feature = "wgpu-29", not(feature = "wgpu-31"))))]
        let bytes = bytes.map_err(|error| crate::Failure::other(format!("cannot read the picture back: {error}")))?;
        Ok(bytes.chunks(stride as usize).flat_map(|padded| &padded[..row as usize]).copied().collect())
    }
}

fn attachment(
    device: &wgpu::Device,
    [width, height]: [u32; 2],
    format: wgpu::TextureFormat,
    sample_count: u32,
    usage: wgpu::TextureUsages,
) -> wgpu::TextureView {
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
        #[cfg(feature = "wgpu-31")]
        texture_binding_view_dimension: None,
    };
    device.create_texture(&descriptor).create_view(&Default::default())
}
