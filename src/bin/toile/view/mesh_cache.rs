//! The GPU buffers that the renderer keeps for a world: indices, rest vertices and collider meshes.

use bytemuck::{Pod, Zeroable};
use glam::Vec3;
use toile::wgpu::{self, util::DeviceExt};
use toile::{Mesh, Shape, World};

use super::collider_mesh::{collider_mesh, shaded_corners};
use super::{Aabb, PosedCollider, drawable_meshes, drawable_panels};

/// About how many stripes cross a cloth.
const STRIPES: f32 = 10.0;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct RestVertex {
    position: [f32; 3],
    /// The coordinates of the gingham pattern, in stripes.
    pattern: [f32; 2],
}

pub(super) struct GpuMesh {
    pub triangles: wgpu::Buffer,
    pub rest: wgpu::Buffer,
    pub vertex_count: usize,
}

pub(super) struct CachedCloth {
    pub gpu_mesh: GpuMesh,
    pub edges: wgpu::Buffer,
    labels: wgpu::Buffer,
}

pub(super) struct CachedCollider {
    pub gpu_mesh: GpuMesh,
    pub positions: wgpu::Buffer,
    pub normals: wgpu::Buffer,
    pub is_plane: bool,
    bounds: Aabb,
    mesh: Mesh,
}

/// The buffers of a world's drawables and colliders, in the world's order.
pub struct MeshCache {
    pub(super) cloths: Vec<CachedCloth>,
    pub(super) colliders: Vec<CachedCollider>,
}

impl MeshCache {
    pub fn new(device: &wgpu::Device, world: &World) -> toile::Result<Self> {
        let buffer = |contents: &[u8]| {
            let usage = wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::INDEX | wgpu::BufferUsages::COPY_DST;
            device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
        };
        let gpu_mesh = |triangles: &[[u32; 3]], rest: &[RestVertex]| GpuMesh {
            triangles: buffer(bytemuck::cast_slice(triangles)),
            rest: buffer(bytemuck::cast_slice(rest)),
            vertex_count: rest.len(),
        };
        let mut meshes = Self { cloths: Vec::new(), colliders: Vec::new() };
        for (mesh, panels) in drawable_meshes(world)?.iter().zip(drawable_panels(world)?) {
            let edges: Vec<_> = mesh.triangles().iter().map(|&[a, b, c]| [a, b, b, c, c, a]).collect();
            let gpu_mesh =
                gpu_mesh(mesh.triangles(), &if panels.is_empty() { rest_vertices(mesh) } else { flat_vertices(mesh) });
            let labels = buffer(bytemuck::cast_slice(&vec![0.0_f32; gpu_mesh.vertex_count]));
            meshes.cloths.push(CachedCloth { gpu_mesh, labels, edges: buffer(bytemuck::cast_slice(&edges)) });
        }
        for collider in world.colliders() {
            let shape = world.collider(collider)?.shape;
            let mesh = collider_mesh(&shape, 1.0);
            let (positions, normals) = shaded_corners(mesh.positions(), mesh.triangles());
            let triangles: Vec<_> =
                (0..positions.len() as u32).step_by(3).map(|first| [first, first + 1, first + 2]).collect();
            meshes.colliders.push(CachedCollider {
                gpu_mesh: gpu_mesh(&triangles, &vec![RestVertex::zeroed(); positions.len()]),
                positions: buffer(bytemuck::cast_slice(&positions)),
                normals: buffer(bytemuck::cast_slice(&normals)),
                is_plane: shape == Shape::Plane,
                bounds: Aabb::of(&positions),
                mesh,
            });
        }
        Ok(meshes)
    }

    pub fn vertex_counts(&self) -> impl Iterator<Item = usize> {
        self.cloths.iter().map(|cloth| cloth.gpu_mesh.vertex_count)
    }

    /// Each collider's bounding box in its local frame. A plane has none.
    pub fn collider_bounds(&self) -> impl Iterator<Item = Option<Aabb>> {
        self.colliders.iter().map(|collider| (!collider.is_plane).then_some(collider.bounds))
    }

    /// A drawable's [labels](super::Labels), as last uploaded.
    pub fn labels(&self, drawable: usize) -> wgpu::BufferSlice<'_> {
        self.cloths[drawable].labels.slice(..)
    }

    pub fn upload_labels(&self, queue: &wgpu::Queue, drawable: usize, values: &[f32]) {
        queue.write_buffer(&self.cloths[drawable].labels, 0, bytemuck::cast_slice(values));
    }

    /// Uploads the characters' skinned vertices for the next submission.
    pub fn upload_skinned(&self, queue: &wgpu::Queue, colliders: &[PosedCollider]) {
        for (gpu_mesh, posed) in self.colliders.iter().zip(colliders) {
            if let Some(vertices) = &posed.skinned {
                let (positions, normals) = shaded_corners(vertices, gpu_mesh.mesh.triangles());
                queue.write_buffer(&gpu_mesh.positions, 0, bytemuck::cast_slice(&positions));
                queue.write_buffer(&gpu_mesh.normals, 0, bytemuck::cast_slice(&normals));
            }
        }
    }
}

/// A garment's rest shape is its flat panels, and its gingham follows their grain.
fn flat_vertices(mesh: &Mesh) -> Vec<RestVertex> {
    let bounds = Aabb::of(mesh.positions());
    let stripe = (bounds.max - bounds.min).max_element() / (2.0 * STRIPES);
    let mut vertices = vec![RestVertex::zeroed(); mesh.positions().len()];
    for (&vertex, &[u, v]) in
        mesh.triangles().as_flattened().iter().zip(mesh.corner_texcoords().unwrap_or_default().as_flattened())
    {
        vertices[vertex as usize] = RestVertex { position: [u, v, 0.0], pattern: [u / stripe, v / stripe] };
    }
    vertices
}

/// Maps the gingham pattern by a planar projection on a flat mesh, and a cylindrical one on any other. Texture
/// coordinates are not used: they have seams, and many meshes point them all at one texel of a palette.
fn rest_vertices(mesh: &Mesh) -> Vec<RestVertex> {
    let bounds = Aabb::of(mesh.positions());
    let size = bounds.max - bounds.min;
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
