//! The GPU buffers that the renderer keeps for a world: indices, rest vertices and collider meshes.

use std::cell::LazyCell;

use bytemuck::{Pod, Zeroable, cast_slice};
use glam::Vec3;
use toile::appearance::Appearance;
use toile::wgpu::{self, BufferUsages};
use toile::{Gpu, Mesh, Scene, Shape, World};

use super::collider_mesh::collider_mesh;
use super::corner_mesh::{CornerMesh, buffer, deformation_pipeline};
use super::materials::Materials;
use super::{Aabb, drawable_meshes, drawable_panels};

/// About how many stripes cross a cloth.
const STRIPES: f32 = 10.0;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct RestVertex {
    position: [f32; 3],
    /// The coordinates of the gingham pattern, in stripes.
    pattern: [f32; 2],
}

pub(super) struct CachedCloth {
    pub triangles: wgpu::Buffer,
    pub rest: wgpu::Buffer,
    pub edges: wgpu::Buffer,
    /// Its own appearance, if that has anything to draw, with a rest vertex for each corner.
    pub look: Option<(CornerMesh, wgpu::Buffer)>,
    labels: wgpu::Buffer,
    vertex_count: usize,
}

pub(super) struct CachedCollider {
    pub mesh: CornerMesh,
    pub is_plane: bool,
    bounds: Aabb,
}

/// The buffers of a world's drawables and colliders, in the world's order.
pub struct MeshCache {
    pub(super) cloths: Vec<CachedCloth>,
    pub(super) colliders: Vec<CachedCollider>,
}

impl MeshCache {
    /// `world` must be that of `scene`, which has the appearances.
    pub fn new(gpu: &Gpu, scene: &Scene, world: &World) -> toile::Result<Self> {
        let (device, mut materials) = (&gpu.device, Materials::new(gpu));
        let pipeline = LazyCell::new(|| deformation_pipeline(device));
        let buffer = |contents: &[u8]| {
            buffer(device, contents, BufferUsages::VERTEX | BufferUsages::INDEX | BufferUsages::COPY_DST)
        };
        let mut meshes = Self { cloths: Vec::new(), colliders: Vec::new() };
        for (index, (mesh, panels)) in drawable_meshes(world)?.iter().zip(drawable_panels(world)?).enumerate() {
            let edges: Vec<_> = mesh.triangles().iter().map(|&[a, b, c]| [a, b, b, c, c, a]).collect();
            let rest = if panels.is_empty() { rest_vertices(mesh) } else { flat_vertices(mesh) };
            let shows = |look: &&Appearance| !look.materials().is_empty() || look.has_colours() || look.has_normals();
            let look = scene.cloth_appearance(index).filter(shows).and_then(|look| {
                let mut corners =
                    CornerMesh::new(device, &mut materials, &look.on_triangles(mesh.triangles()), mesh.positions());
                let rest = buffer(cast_slice(&corners.gather(&rest)));
                corners.allow_deformation(device, &pipeline, mesh.positions()).then_some((corners, rest))
            });
            meshes.cloths.push(CachedCloth {
                triangles: buffer(cast_slice(mesh.triangles())),
                rest: buffer(cast_slice(&rest)),
                edges: buffer(cast_slice(&edges)),
                look,
                labels: buffer(cast_slice(&vec![0.0_f32; rest.len()])),
                vertex_count: rest.len(),
            });
        }
        for (index, collider) in world.colliders().enumerate() {
            let shape = world.collider(collider)?.shape;
            let surface = collider_mesh(&shape, 1.0);
            let look = scene.collider_appearance(index).cloned().unwrap_or_else(|| Appearance::new(&surface));
            let rest = surface.positions();
            let mut mesh = CornerMesh::new(device, &mut materials, &look.with_default_normals(rest), rest);
            if world.skinned_positions(collider)?.is_some() {
                mesh.allow_deformation(device, &pipeline, rest);
            }
            meshes.colliders.push(CachedCollider {
                is_plane: shape == Shape::Plane,
                bounds: Aabb::of(&mesh.gather(rest)),
                mesh,
            });
        }
        Ok(meshes)
    }

    pub fn vertex_counts(&self) -> impl Iterator<Item = usize> {
        self.cloths.iter().map(|cloth| cloth.vertex_count)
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
        queue.write_buffer(&self.cloths[drawable].labels, 0, cast_slice(values));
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
