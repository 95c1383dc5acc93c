//! What the renderer keeps of a world's cloths and colliders: indices, patterns and solids.

use bytemuck::{Pod, Zeroable};
use glam::Vec3;
use toile::wgpu::{self, util::DeviceExt};
use toile::{Mesh, Shape, World};

use super::solid::{shaded_corners, solid};
use super::{Bounds, Posed, drawn_meshes};

/// About how many stripes cross a cloth.
const STRIPES: f32 = 10.0;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct RestVertex {
    position: [f32; 3],
    /// In stripes.
    pattern: [f32; 2],
}

pub(super) struct Model {
    pub triangles: wgpu::Buffer,
    pub rest: wgpu::Buffer,
    pub vertex_count: usize,
}

pub(super) struct ClothModel {
    pub model: Model,
    pub edges: wgpu::Buffer,
}

pub(super) struct ColliderModel {
    pub model: Model,
    pub positions: wgpu::Buffer,
    pub normals: wgpu::Buffer,
    pub is_plane: bool,
    bounds: Bounds,
    mesh: Mesh,
}

/// In the order of the world's cloths and colliders.
pub struct Models {
    pub(super) cloths: Vec<ClothModel>,
    pub(super) colliders: Vec<ColliderModel>,
}

impl Models {
    pub fn new(device: &wgpu::Device, world: &World) -> toile::Result<Self> {
        let buffer = |contents: &[u8]| {
            let usage = wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::INDEX | wgpu::BufferUsages::COPY_DST;
            device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
        };
        let model = |triangles: &[[u32; 3]], rest: &[RestVertex]| Model {
            triangles: buffer(bytemuck::cast_slice(triangles)),
            rest: buffer(bytemuck::cast_slice(rest)),
            vertex_count: rest.len(),
        };
        let mut models = Self { cloths: Vec::new(), colliders: Vec::new() };
        for mesh in &drawn_meshes(world)? {
            let edges: Vec<_> = mesh.triangles().iter().map(|&[a, b, c]| [a, b, b, c, c, a]).collect();
            let model = model(mesh.triangles(), &rest_vertices(mesh));
            models.cloths.push(ClothModel { model, edges: buffer(bytemuck::cast_slice(&edges)) });
        }
        for collider in world.colliders() {
            let shape = world.collider(collider)?.shape;
            let mesh = solid(&shape, 1.0);
            let (positions, normals) = shaded_corners(mesh.positions(), mesh.triangles());
            let triangles: Vec<_> =
                (0..positions.len() as u32).step_by(3).map(|first| [first, first + 1, first + 2]).collect();
            models.colliders.push(ColliderModel {
                model: model(&triangles, &vec![RestVertex::zeroed(); positions.len()]),
                positions: buffer(bytemuck::cast_slice(&positions)),
                normals: buffer(bytemuck::cast_slice(&normals)),
                is_plane: shape == Shape::Plane,
                bounds: Bounds::of(&positions),
                mesh,
            });
        }
        Ok(models)
    }

    pub fn vertex_counts(&self) -> impl Iterator<Item = usize> {
        self.cloths.iter().map(|cloth| cloth.model.vertex_count)
    }

    /// Each collider's box in its own frame; a plane has none.
    pub fn collider_bounds(&self) -> impl Iterator<Item = Option<Bounds>> {
        self.colliders.iter().map(|collider| (!collider.is_plane).then_some(collider.bounds))
    }

    /// Gives the characters the shapes that the next submission draws.
    pub fn reshape(&self, queue: &wgpu::Queue, colliders: &[Posed]) {
        for (model, posed) in self.colliders.iter().zip(colliders) {
            if let Some(vertices) = &posed.skinned {
                let (positions, normals) = shaded_corners(vertices, model.mesh.triangles());
                queue.write_buffer(&model.positions, 0, bytemuck::cast_slice(&positions));
                queue.write_buffer(&model.normals, 0, bytemuck::cast_slice(&normals));
            }
        }
    }
}

/// The check is laid flat on a sheet, and wrapped round anything else. Texture coordinates will
/// not do: they have seams, and many meshes point them all at one spot of a palette.
fn rest_vertices(mesh: &Mesh) -> Vec<RestVertex> {
    let bounds = Bounds::of(mesh.positions());
    let size = bounds.high - bounds.low;
    let stripe = size.max_element() / STRIPES;
    let thinnest = size.min_position();
    let is_sheet = size[thinnest] <= 0.25 * (size.element_sum() - size.max_element() - size[thinnest]);
    let vertices = mesh.positions().iter().map(|&position| {
        let offset = Vec3::from(position) - bounds.centre();
        let pattern = if is_sheet {
            [offset[(thinnest + 1) % 3], offset[(thinnest + 2) % 3]]
        } else {
            [offset.x.abs().atan2(offset.z) * (size.x + size.z) / 4.0, offset.y]
        };
        RestVertex { position: offset.into(), pattern: pattern.map(|length| length / stripe) }
    });
    vertices.collect()
}
