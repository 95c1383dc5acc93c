//! What the last step showed: buffers to draw from, and positions to read back.

use std::ops::Range;

use crate::compute::layout::SubstepUniforms;
use crate::compute::{BufferId, Buffers, Compute, KernelId};
use crate::error::{Error, Result};
use crate::gpu::Readback;
use crate::handle::{ClothId, EmitterId, RenderMeshId};
use crate::objects::Objects;

/// The kernels that fill the vertex buffers, in order.
pub(crate) const OUTPUT_KERNELS: [KernelId; 6] = [
    KernelId::WriteBodyPoses,
    KernelId::DisplayTargets,
    KernelId::WriteVertices,
    KernelId::RopeFrames,
    KernelId::Embed,
    KernelId::WriteParticleVertices,
];

/// A cloth's vertices on the GPU, in the input's count and order and in world space, ready for
/// `set_vertex_buffer`. Ask for them after each step: adding a cloth can move them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct VertexBuffers<'a> {
    /// `Float32x3` with a stride of 12 bytes, in metres.
    pub positions: wgpu::BufferSlice<'a>,
    /// `Float32x3` with a stride of 12 bytes: unit normals, the same on both sides of a welded seam.
    pub normals: wgpu::BufferSlice<'a>,
    /// `Float32x4` with a stride of 16 bytes: the unit direction of the warp, and in w the sign
    /// that makes w · (normal × tangent) follow the texture's v.
    pub tangents: wgpu::BufferSlice<'a>,
    /// `Float32` with a stride of 4 bytes: how hard the vertex presses on colliders and cloth, in pascals.
    pub contact_pressures: wgpu::BufferSlice<'a>,
}

/// Something that has vertices to draw. A [`ClothId`], a [`RenderMeshId`] or an [`EmitterId`] stands for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Drawable {
    /// A cloth's own vertices.
    Cloth(ClothId),
    /// Those of a mesh that is embedded in a cloth.
    RenderMesh(RenderMeshId),
    /// Those of an emitter's [particles](crate::World::particle_mesh).
    Emitter(EmitterId),
}

impl From<EmitterId> for Drawable {
    fn from(emitter: EmitterId) -> Self {
        Self::Emitter(emitter)
    }
}

impl From<ClothId> for Drawable {
    fn from(cloth: ClothId) -> Self {
        Self::Cloth(cloth)
    }
}

impl From<RenderMeshId> for Drawable {
    fn from(mesh: RenderMeshId) -> Self {
        Self::RenderMesh(mesh)
    }
}

/// Which drawables have vertices in the buffers: those up to these generations of their handles.
#[derive(Default)]
pub(crate) struct Output {
    cloths: u64,
    render_meshes: u64,
    emitters: u64,
}

impl Output {
    /// Fills the vertex buffers from the state as it is, moving nothing.
    pub fn write(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        compute: &mut Compute,
        uniforms: SubstepUniforms,
    ) {
        compute.run(encoder, &OUTPUT_KERNELS, uniforms);
        *self = Self {
            cloths: objects.cloths.generation(),
            render_meshes: objects.render_meshes.generation(),
            emitters: objects.emitters.generation(),
        };
    }

    /// A drawable's range of output vertices, once a step has written them.
    pub fn range<'a>(&self, objects: &'a Objects, drawable: Drawable) -> Result<&'a Range<u32>> {
        let (allocation, is_written) = match drawable {
            Drawable::Cloth(id) => (&objects.cloths.get(id.0)?.allocation, id.0.generation <= self.cloths),
            Drawable::RenderMesh(id) => {
                (&objects.render_meshes.get(id.0)?.allocation, id.0.generation <= self.render_meshes)
            }
            Drawable::Emitter(id) => (&objects.emitters.get(id.0)?.allocation, id.0.generation <= self.emitters),
        };
        is_written.then_some(&allocation.outputs).ok_or(Error::NotStepped)
    }

    /// The bytes of the positions, normals, tangents and pressures.
    fn attribute_bytes(&self, objects: &Objects, drawable: Drawable) -> Result<[Range<u64>; 4]> {
        let outputs = self.range(objects, drawable)?;
        let (start, count) = (BufferId::Vertices.bytes(outputs).start, outputs.len() as u64);
        Ok([0..12, 12..24, 24..40, 40..44].map(|bytes| start + bytes.start * count..start + bytes.end * count))
    }

    pub fn vertex_buffers<'a>(
        &self,
        objects: &Objects,
        buffers: &'a Buffers,
        drawable: Drawable,
    ) -> Result<VertexBuffers<'a>> {
        let [positions, normals, tangents, contact_pressures] =
            self.attribute_bytes(objects, drawable)?.map(|bytes| buffers.buffer(BufferId::Vertices).slice(bytes));
        Ok(VertexBuffers { positions, normals, tangents, contact_pressures })
    }

    pub fn read_positions(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        compute: &Compute,
        drawable: Drawable,
    ) -> Result<Readback<Vec<[f32; 3]>>> {
        self.attribute_bytes(objects, drawable).map(|[positions, ..]| read_vectors(encoder, compute, positions))
    }

    pub fn read_normals(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        compute: &Compute,
        drawable: Drawable,
    ) -> Result<Readback<Vec<[f32; 3]>>> {
        self.attribute_bytes(objects, drawable).map(|[_, normals, ..]| read_vectors(encoder, compute, normals))
    }

    pub fn read_contact_pressures(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        compute: &Compute,
        drawable: Drawable,
    ) -> Result<Readback<Vec<f32>>> {
        self.attribute_bytes(objects, drawable).map(|[.., pressures]| read_vectors(encoder, compute, pressures))
    }
}

fn read_vectors<T: bytemuck::Pod>(
    encoder: &mut wgpu::CommandEncoder,
    compute: &Compute,
    bytes: Range<u64>,
) -> Readback<Vec<T>> {
    Readback::record(&compute.device, encoder, compute.buffers.buffer(BufferId::Vertices), bytes, |vectors| vectors)
}
