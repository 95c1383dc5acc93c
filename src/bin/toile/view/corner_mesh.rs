//! A mesh's appearance on the GPU: a vertex for each of its corners, and its triangles by material.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use bytemuck::{Pod, Zeroable, cast_slice};
use toile::appearance::{Appearance, Corner, TextureSlot};
use toile::wgpu::{self, BufferUsages, util::DeviceExt};

use super::materials::Materials;

const WORKGROUP_SIZE: u32 = 256;
/// The triangles that turn one normal, which keeps the hub of a fan from taking quadratic time.
const MAX_SHARING_TRIANGLES: usize = 256;

/// Must match `Look` in `shaders/view/material.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct LookVertex {
    colour: [f32; 4],
    /// For each of [`Materials::SLOTS`].
    texcoords: [[f32; 2]; 3],
}

/// Must match `Corner` in `shaders/view/corners.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct GpuCorner {
    normal: [f32; 3],
    vertex: u32,
    triangles: [u32; 2],
    padding: [u32; 2],
}

/// The indices of one material's triangles. Triangles with no material and no colours have no bind group.
pub(super) type Part = (Range<u32>, Option<wgpu::BindGroup>);

pub(super) struct CornerMesh {
    /// The mesh's corners, once for each material that has them.
    corners: Vec<Corner>,
    triangles: Vec<[u32; 3]>,
    pub indices: wgpu::Buffer,
    pub parts: Vec<Part>,
    pub looks: wgpu::Buffer,
    /// The positions, and then the normals.
    spread: wgpu::Buffer,
    deformation: Option<Deformation>,
}

struct Deformation {
    /// The positions, normals and rest positions of the mesh's own vertices.
    vertices: wgpu::Buffer,
    pipeline: wgpu::ComputePipeline,
    group: wgpu::BindGroup,
}

pub(super) fn buffer(device: &wgpu::Device, contents: &[u8], usage: BufferUsages) -> wgpu::Buffer {
    device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
}

pub(super) fn deformation_pipeline(device: &wgpu::Device) -> wgpu::ComputePipeline {
    device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: Some("corners"),
        layout: None,
        module: &device.create_shader_module(wgpu::include_wgsl!("../../../../shaders/view/corners.wgsl")),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    })
}

impl CornerMesh {
    /// The mesh in its rest shape.
    pub fn new(device: &wgpu::Device, materials: &mut Materials, appearance: &Appearance, rest: &[[f32; 3]]) -> Self {
        let mut by_material = BTreeMap::<_, Vec<[u32; 3]>>::new();
        appearance.faces().for_each(|face| by_material.entry(face.material).or_default().extend(face.triangles));
        let (mut corners, mut looks, mut triangles, mut parts) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (material, own) in by_material {
            let material = material.map(|index| &appearance.materials()[index as usize]);
            let (first_corner, first_index, mut known) = (corners.len(), 3 * triangles.len() as u32, HashMap::new());
            let mut add = |index: u32| {
                let corner = appearance.corners()[index as usize];
                let texcoord = |slot: TextureSlot| {
                    let texture = material.and_then(|material| material.textures.get(&slot));
                    texture.map(|texture| texture.locate(corner.texcoords)).map_or([0.0; 2], |[u, v]| [u, 1.0 - v])
                };
                looks.push(LookVertex { colour: corner.colour, texcoords: Materials::SLOTS.map(texcoord) });
                corners.push(corner);
                corners.len() as u32 - 1
            };
            triangles.extend(own.iter().map(|triangle| triangle.map(|at| *known.entry(at).or_insert_with(|| add(at)))));
            let is_plain = material.is_none() && corners[first_corner..].iter().all(|corner| corner.colour == [1.0; 4]);
            parts.push((first_index..3 * triangles.len() as u32, (!is_plain).then(|| materials.bind_group(material))));
        }
        let positions = corners.iter().map(|corner| rest[corner.vertex as usize]);
        let spread: Vec<_> = positions.chain(corners.iter().map(|corner| corner.normal)).collect();
        Self {
            indices: buffer(device, cast_slice(&triangles), BufferUsages::INDEX),
            looks: buffer(device, cast_slice(&looks), BufferUsages::VERTEX),
            spread: buffer(
                device,
                cast_slice(&spread),
                BufferUsages::VERTEX | BufferUsages::STORAGE | BufferUsages::COPY_DST,
            ),
            corners,
            triangles,
            parts,
            deformation: None,
        }
    }

    /// Prepares it to follow the mesh's vertices. Gives false if that needs larger buffers than the device binds.
    pub fn allow_deformation(
        &mut self,
        device: &wgpu::Device,
        pipeline: &wgpu::ComputePipeline,
        rest: &[[f32; 3]],
    ) -> bool {
        let key =
            |corner: &Corner| [rest[corner.vertex as usize], corner.normal].map(|xyz| xyz.map(|x| (x + 0.0).to_bits()));
        let mut sharing = BTreeMap::<_, Vec<[u32; 4]>>::new();
        for corners in self.triangles.iter().map(|triangle| triangle.map(|corner| self.corners[corner as usize])) {
            let [a, b, c] = corners.map(|corner| corner.vertex);
            for corner in corners.iter().filter(|corner| corner.normal != [0.0; 3]) {
                sharing.entry(key(corner)).or_default().push([a, b, c, corner.vertex]);
            }
        }
        // A binding cannot be empty.
        let mut triangles = vec![[0; 4]];
        let ranges = sharing.into_iter().map(|(key, own)| {
            let first = triangles.len() as u32;
            triangles.extend(own.into_iter().take(MAX_SHARING_TRIANGLES));
            (key, [first, triangles.len() as u32])
        });
        let ranges: HashMap<_, _> = ranges.collect();
        let corners = self.corners.iter().map(|corner| {
            let triangles = ranges.get(&key(corner)).copied().unwrap_or_default();
            GpuCorner { normal: corner.normal, vertex: corner.vertex, triangles, padding: [0; 2] }
        });
        let (corners, vertices) = (corners.collect::<Vec<_>>(), [rest, &vec![[0.0; 3]; rest.len()], rest].concat());
        let contents: [&[u8]; 3] = [cast_slice(&corners), cast_slice(&triangles), cast_slice(&vertices)];
        if contents.iter().any(|bytes| bytes.len() as u64 > device.limits().max_storage_buffer_binding_size) {
            return false;
        }
        let [corners, triangles, vertices] =
            contents.map(|bytes| buffer(device, bytes, BufferUsages::STORAGE | BufferUsages::COPY_DST));
        let entries: Vec<_> = (0..)
            .zip([&corners, &triangles, &vertices, &self.spread])
            .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() })
            .collect();
        let layout = &pipeline.get_bind_group_layout(0);
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries });
        self.deformation = Some(Deformation { vertices, pipeline: pipeline.clone(), group });
        true
    }

    /// Expands a value for each of the mesh's vertices to one for each corner.
    pub fn gather<T: Copy>(&self, values: &[T]) -> Vec<T> {
        self.corners.iter().map(|corner| values[corner.vertex as usize]).collect()
    }

    /// The corners' positions and normals.
    pub fn shape(&self) -> [wgpu::BufferSlice<'_>; 2] {
        let half = self.spread.size() / 2;
        [self.spread.slice(..half), self.spread.slice(half..)]
    }

    /// Records its move to these positions and normals of the mesh's vertices.
    pub fn follow_buffers(&self, encoder: &mut wgpu::CommandEncoder, sources: [wgpu::BufferSlice<'_>; 2]) {
        let Some(Deformation { vertices, .. }) = &self.deformation else { return };
        let size = vertices.size() / 3;
        for (field, source) in (0..).zip(sources) {
            encoder.copy_buffer_to_buffer(source.buffer(), source.offset(), vertices, field * size, size);
        }
        self.deform(encoder);
    }

    /// Records its move to these positions, which are written through the queue. A mesh that cannot deform keeps its normals.
    pub fn follow_positions(&self, encoder: &mut wgpu::CommandEncoder, queue: &wgpu::Queue, positions: &[[f32; 3]]) {
        match &self.deformation {
            Some(Deformation { vertices, .. }) => queue.write_buffer(vertices, 0, cast_slice(positions)),
            None => queue.write_buffer(&self.spread, 0, cast_slice(&self.gather(positions))),
        }
        self.deform(encoder);
    }

    fn deform(&self, encoder: &mut wgpu::CommandEncoder) {
        let Some(Deformation { pipeline, group, .. }) = &self.deformation else { return };
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, group, &[]);
        pass.dispatch_workgroups((self.corners.len() as u32).div_ceil(WORKGROUP_SIZE), 1, 1);
    }
}
