//! Draws a shadow map, then the lit scene, into an offscreen texture.

use glam::{Quat, Vec3};
use toile::wgpu::{self, util::DeviceExt};
use toile::{Gpu, World};

use super::corner_mesh::CornerMesh;
use super::mesh_cache::CachedCloth;
use super::pipelines::{COLOUR_FORMAT, DEPTH_FORMAT, Instance, LOOK_SLOT, Pipelines, SAMPLES, Surface, View};
use super::{Camera, MeshCache, PosedCollider};

const SHADOW_SIZE: u32 = 1024;
/// In sRGB. Must match `BACKGROUND` in `shaders/view/light.wgsl`.
const BACKGROUND: wgpu::Color = wgpu::Color { r: 0.86, g: 0.87, b: 0.89, a: 1.0 };
/// In linear RGB. Cloths take these in turn.
const CLOTH_COLOURS: [[f32; 3]; 5] =
    [[0.52, 0.045, 0.04], [0.03, 0.12, 0.42], [0.04, 0.25, 0.10], [0.65, 0.30, 0.02], [0.22, 0.05, 0.35]];
pub const COLLIDER_COLOUR: [f32; 3] = [0.30, 0.22, 0.15];
/// A floor is drawn this many times as wide as the subject, and fades before its edge.
const FLOOR_SCALE: f32 = 8.0;

pub struct ClothVertices<'a> {
    pub positions: wgpu::BufferSlice<'a>,
    pub normals: wgpu::BufferSlice<'a>,
    /// A number for each vertex, for the colourings that need one: its contact pressure, or its [label](super::Labels).
    pub values: Option<wgpu::BufferSlice<'a>>,
}

impl<'a> ClothVertices<'a> {
    fn buffers(&self, cloth: &'a CachedCloth) -> [wgpu::BufferSlice<'a>; 4] {
        [self.positions, self.normals, self.values.unwrap_or(self.positions), cloth.rest.slice(..)]
    }
}

/// The discriminants must match `COLOURING_*` in `shaders/view/surfaces.wgsl`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Colouring {
    #[default]
    Fabric,
    Strain,
    Pressure,
    Crossings,
    Components,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct RenderOptions {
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
    multisampled: wgpu::TextureView,
    depth: wgpu::TextureView,
    image: wgpu::TextureView,
}

impl Targets {
    fn new(device: &wgpu::Device, size: [u32; 2]) -> Self {
        let readable = wgpu::TextureUsages::COPY_SRC | wgpu::TextureUsages::TEXTURE_BINDING;
        Self {
            multisampled: attachment(device, size, COLOUR_FORMAT, SAMPLES, wgpu::TextureUsages::empty()),
            depth: attachment(device, size, DEPTH_FORMAT, SAMPLES, wgpu::TextureUsages::empty()),
            image: attachment(device, size, COLOUR_FORMAT, 1, readable),
        }
    }
}

/// One mesh, with its instance data.
#[derive(Clone)]
struct DrawCall<'a> {
    /// Its positions, normals, values and rest vertices. A mesh that lacks one of the last two has any long enough buffer.
    buffers: [wgpu::BufferSlice<'a>; 4],
    indices: &'a wgpu::Buffer,
    /// The materials and colours, if `indices` are those of a mesh of corners.
    look: Option<&'a CornerMesh>,
    surface: Surface,
    instance: Instance,
}

impl DrawCall<'_> {
    fn bind(&self, pass: &mut wgpu::RenderPass<'_>) {
        (0..).zip(self.buffers).for_each(|(slot, buffer)| pass.set_vertex_buffer(slot, buffer));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
    }

    fn draw(&self, pass: &mut wgpu::RenderPass<'_>, pipeline: &wgpu::RenderPipeline, instance: u32) {
        self.bind(pass);
        pass.set_pipeline(pipeline);
        pass.draw_indexed(0..(self.indices.size() / 4) as u32, 0, instance..instance + 1);
    }

    fn draw_lit(&self, pass: &mut wgpu::RenderPass<'_>, pipelines: &Pipelines, instance: u32) {
        let Some(look) = self.look else { return self.draw(pass, pipelines.plain(self.surface), instance) };
        self.bind(pass);
        pass.set_vertex_buffer(LOOK_SLOT, look.looks.slice(..));
        for (indices, material) in &look.parts {
            pass.set_pipeline(if material.is_some() {
                pipelines.material(self.surface)
            } else {
                pipelines.plain(self.surface)
            });
            pass.set_bind_group(2, material.as_ref(), &[]);
            pass.draw_indexed(indices.clone(), 0, instance..instance + 1);
        }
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
            let layout = &pipelines.wireframe.get_bind_group_layout(index);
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

    /// The resolved image. It holds sRGB values, although its format is linear.
    pub fn image(&self) -> &wgpu::TextureView {
        &self.targets.image
    }

    pub fn size(&self) -> [u32; 2] {
        let texture = self.targets.image.texture();
        [texture.width(), texture.height()]
    }

    pub fn aspect(&self) -> f32 {
        let [width, height] = self.size();
        width as f32 / height as f32
    }

    /// Records one image. Call it once for each submission, because the uniforms are written through the queue.
    /// With a `live_world`, the rigid bodies take their poses from that world's last step, on the GPU.
    pub fn draw(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        camera: &Camera,
        meshes: &MeshCache,
        cloths: &[ClothVertices<'_>],
        (colliders, live_world): (&[PosedCollider], Option<&World>),
        render_options: RenderOptions,
    ) {
        let view = View {
            projection: camera.view_projection(self.aspect()).to_cols_array(),
            light_projection: camera.light_projection().to_cols_array(),
            target: camera.target.into(),
            colouring: render_options.colouring as u32,
            eye: camera.eye().into(),
            radius: camera.subject.radius(),
            light: camera.light().extend(0.0).into(),
        };
        self.gpu.queue.write_buffer(&self.view, 0, bytemuck::bytes_of(&view));
        let draw_calls = self.draw_calls(encoder, camera, meshes, cloths, colliders, render_options.colouring);
        let instances: Vec<_> = draw_calls.iter().map(|call| call.instance).collect();
        let (contents, usage) =
            (bytemuck::cast_slice(&instances), wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::COPY_DST);
        let instances =
            self.gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage });
        for (index, collider) in (cloths.len()..).zip(colliders) {
            if let Some((world, body)) = live_world.zip(collider.body) {
                // A body that no step has shown yet is where it was added.
                _ = world.copy_body_pose(encoder, body, &instances, (index * size_of::<Instance>()) as u64);
            }
        }

        let mut pass = self.begin_pass(encoder, &[], &self.shadow_map, 1.0, &instances);
        for (index, call) in (0..).zip(&draw_calls).filter(|(_, call)| call.surface != Surface::Floor) {
            call.draw(&mut pass, &self.pipelines.shadow, index);
        }
        drop(pass);

        let colour = wgpu::RenderPassColorAttachment {
            view: &self.targets.multisampled,
            depth_slice: None,
            resolve_target: Some(&self.targets.image),
            ops: wgpu::Operations { load: wgpu::LoadOp::Clear(BACKGROUND), store: wgpu::StoreOp::Discard },
        };
        let mut pass = self.begin_pass(encoder, &[Some(colour)], &self.targets.depth, 0.0, &instances);
        pass.set_bind_group(1, &self.shadow_group, &[]);
        for (index, call) in (0..).zip(&draw_calls) {
            call.draw_lit(&mut pass, &self.pipelines, index);
        }
        for ((index, cloth), vertices) in (0..).zip(&meshes.cloths).zip(cloths).filter(|_| render_options.wireframe) {
            let edges = DrawCall {
                buffers: vertices.buffers(cloth),
                indices: &cloth.edges,
                ..draw_calls[index as usize].clone()
            };
            edges.draw(&mut pass, &self.pipelines.wireframe, index);
        }
    }

    /// Also records the deformation of the meshes of corners.
    fn draw_calls<'a>(
        &'a self,
        encoder: &mut wgpu::CommandEncoder,
        camera: &Camera,
        meshes: &'a MeshCache,
        cloths: &[ClothVertices<'a>],
        colliders: &[PosedCollider],
        colouring: Colouring,
    ) -> Vec<DrawCall<'a>> {
        let cloths = meshes.cloths.iter().zip(cloths).zip(CLOTH_COLOURS.iter().cycle());
        let cloths = cloths.map(|((cloth, vertices), &colour)| {
            let instance = Instance { position: [0.0; 3], scale: 1.0, rotation: Quat::IDENTITY.into(), colour };
            let call = |buffers, indices, look| DrawCall { buffers, indices, look, surface: Surface::Cloth, instance };
            match cloth.look.as_ref().filter(|_| colouring == Colouring::Fabric) {
                Some((look, rest)) => {
                    look.follow_buffers(encoder, [vertices.positions, vertices.normals]);
                    let [positions, normals] = look.shape();
                    call([positions, normals, positions, rest.slice(..)], &look.indices, Some(look))
                }
                None => call(vertices.buffers(cloth), &cloth.triangles, None),
            }
        });
        let cloths: Vec<_> = cloths.collect();
        let colliders = meshes.colliders.iter().zip(colliders).map(|(collider, posed)| {
            let pose = posed.def.pose;
            let mut instance =
                Instance { position: pose.position(), scale: 1.0, rotation: pose.rotation(), colour: COLLIDER_COLOUR };
            if collider.is_plane {
                let up = Quat::from_array(pose.rotation()) * Vec3::Y;
                instance.position = (camera.target - up * up.dot(camera.target - Vec3::from(pose.position()))).into();
                instance.scale = FLOOR_SCALE * camera.subject.radius();
            }
            let mesh = &collider.mesh;
            posed.skinned.iter().for_each(|positions| mesh.follow_positions(encoder, &self.gpu.queue, positions));
            let [positions, normals] = mesh.shape();
            DrawCall {
                buffers: [positions, normals, positions, mesh.looks.slice(..)],
                indices: &mesh.indices,
                look: Some(mesh),
                surface: if collider.is_plane { Surface::Floor } else { Surface::Collider },
                instance,
            }
        });
        cloths.into_iter().chain(colliders).collect()
    }

    fn begin_pass<'a>(
        &self,
        encoder: &'a mut wgpu::CommandEncoder,
        color_attachments: &[Option<wgpu::RenderPassColorAttachment<'_>>],
        depth: &wgpu::TextureView,
        far_depth: f32,
        instances: &wgpu::Buffer,
    ) -> wgpu::RenderPass<'a> {
        let depth_ops = Some(wgpu::Operations { load: wgpu::LoadOp::Clear(far_depth), store: wgpu::StoreOp::Store });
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
