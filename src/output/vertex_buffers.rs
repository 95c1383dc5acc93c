//! What the last step showed: buffers to draw from, and positions to read back.

use std::ops::Range;

use super::{ClothId, EmitterId, RenderMeshId, World};
use crate::error::{Error, Result};
use crate::gpu::Readback;
use crate::solve::BufferId;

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
    /// Those of a mesh that rides on a cloth.
    RenderMesh(RenderMeshId),
    /// Those of an emitter's [particles](World::particle_mesh).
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

impl World {
    pub(super) fn published_outputs(&self, drawable: Drawable) -> Result<&Range<u32>> {
        let (at, published) = match drawable {
            Drawable::Cloth(cloth) => self.cloths.get(cloth.0).map(|cloth| (&cloth.at, cloth.published))?,
            Drawable::RenderMesh(mesh) => self.riders.get(mesh.0).map(|rider| (&rider.at, rider.published))?,
            Drawable::Emitter(id) => self.emitters.get(id.0).map(|emitter| (&emitter.at, emitter.published))?,
        };
        published.then_some(&at.outputs).ok_or(Error::NotStepped)
    }

    /// The bytes of the positions, normals, tangents and pressures.
    fn vertex_ranges(&self, drawable: impl Into<Drawable>) -> Result<[Range<u64>; 4]> {
        let outputs = self.published_outputs(drawable.into())?;
        let start = BufferId::Vertices.bytes(outputs).start;
        let count = outputs.len() as u64;
        Ok([0..12, 12..24, 24..40, 40..44].map(|bytes| start + bytes.start * count..start + bytes.end * count))
    }

    /// The buffers that a renderer draws from, with [`ClothMesh::triangles`](crate::ClothMesh::triangles), or a
    /// render mesh's own, as indices.
    pub fn vertex_buffers(&self, drawable: impl Into<Drawable>) -> Result<VertexBuffers<'_>> {
        let [positions, normals, tangents, contact_pressures] =
            self.vertex_ranges(drawable)?.map(|range| self.buffers.buffer(BufferId::Vertices).slice(range));
        Ok(VertexBuffers { positions, normals, tangents, contact_pressures })
    }

    /// Reads back the positions that the last step showed, in metres and in the input's order.
    pub fn read_positions(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        drawable: impl Into<Drawable>,
    ) -> Result<Readback<Vec<[f32; 3]>>> {
        let [positions, ..] = self.vertex_ranges(drawable)?;
        Ok(Readback::record(&self.device, encoder, self.buffers.buffer(BufferId::Vertices), positions, |positions| {
            positions
        }))
    }

    /// Reads back the unit normals that the last step showed, in the input's order.
    pub fn read_normals(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        drawable: impl Into<Drawable>,
    ) -> Result<Readback<Vec<[f32; 3]>>> {
        let [_, normals, ..] = self.vertex_ranges(drawable)?;
        Ok(Readback::record(&self.device, encoder, self.buffers.buffer(BufferId::Vertices), normals, |normals| normals))
    }
}
