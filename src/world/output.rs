//! What the last step showed: buffers to draw from, and positions to read back.

use std::ops::Range;

use super::{ClothId, World};
use crate::error::{Error, Result};
use crate::gpu::Readback;
use crate::solve::Table;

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

impl World {
    /// The bytes of a cloth's positions, normals, tangents and pressures.
    fn vertex_ranges(&self, cloth: ClothId) -> Result<[Range<u64>; 4]> {
        let cloth = self.cloths.get(cloth.0)?;
        if !cloth.published {
            return Err(Error::NotStepped);
        }
        let start = Table::Vertices.bytes(&cloth.at.outputs).start;
        let count = cloth.at.outputs.len() as u64;
        Ok([0..12, 12..24, 24..40, 40..44].map(|bytes| start + bytes.start * count..start + bytes.end * count))
    }

    /// The buffers that a renderer draws a cloth from, with [`ClothMesh::triangles`](crate::ClothMesh::triangles) as indices.
    pub fn vertex_buffers(&self, cloth: ClothId) -> Result<VertexBuffers<'_>> {
        let [positions, normals, tangents, contact_pressures] =
            self.vertex_ranges(cloth)?.map(|range| self.storage.buffer(Table::Vertices).slice(range));
        Ok(VertexBuffers { positions, normals, tangents, contact_pressures })
    }

    /// Reads back the positions that the last step showed, in metres and in the input's order.
    pub fn read_positions(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        cloth: ClothId,
    ) -> Result<Readback<Vec<[f32; 3]>>> {
        let [positions, ..] = self.vertex_ranges(cloth)?;
        Ok(Readback::record(&self.device, encoder, self.storage.buffer(Table::Vertices), positions, |positions| {
            positions
        }))
    }

    /// Reads back the unit normals that the last step showed, in the input's order.
    pub fn read_normals(&self, encoder: &mut wgpu::CommandEncoder, cloth: ClothId) -> Result<Readback<Vec<[f32; 3]>>> {
        let [_, normals, ..] = self.vertex_ranges(cloth)?;
        Ok(Readback::record(&self.device, encoder, self.storage.buffer(Table::Vertices), normals, |normals| normals))
    }
}
