//! Render meshes: what is drawn in place of a cloth.

use super::{ClothId, RenderMeshId, World};
use crate::error::{Error, Result};
use crate::mesh::RenderMesh;
use crate::compute::layout::{VertexRange, RefinedVertex, EmbeddedVertex, Rope};
use crate::solve::{Allocation, Counts, BufferId};

pub(super) struct Rider {
    pub cloth: ClothId,
    pub mesh: RenderMesh,
    pub at: Allocation,
    pub published: bool,
}

impl World {
    /// Has each step carry a render mesh on a cloth. Its vertices are drawn and read as a cloth's are.
    pub fn add_render_mesh(&mut self, cloth: ClothId, mesh: &RenderMesh) -> Result<RenderMeshId> {
        if !mesh.is_embedded_in(self.mesh(cloth)?) {
            return Err(Error::invalid("mesh", "was made for another cloth's mesh; make one for this cloth's"));
        }
        let count = mesh.embeddings().len();
        let seated: usize = self.riders.iter().map(|(_, rider)| rider.at.outputs.len()).sum();
        self.buffers.check_list(BufferId::EmbeddedVertices, seated + count, "vertices of render meshes")?;
        let counts = Counts { tiles: 0, corners: 0, hinges: 0, outputs: count as u32 };
        let key = self
            .riders
            .insert(|| Ok(Rider { cloth, mesh: mesh.clone(), at: self.buffers.allot(&counts)?, published: false }))?;
        self.tiles_outdated = true;
        if let Err(no_room_for_cores) = self.check_contact_room(&self.colliders, [0; 2]) {
            return self.remove_render_mesh(RenderMeshId(key)).and(Err(no_room_for_cores));
        }
        Ok(RenderMeshId(key))
    }

    /// Removes a render mesh.
    pub fn remove_render_mesh(&mut self, mesh: RenderMeshId) -> Result<()> {
        self.buffers.release(&self.riders.remove(mesh.0)?.at);
        self.tiles_outdated = true;
        Ok(())
    }

    /// A cloth's render meshes, in the order in which they were added.
    pub fn render_meshes(&self, cloth: ClothId) -> impl Iterator<Item = (RenderMeshId, &RenderMesh)> {
        let riders = self.riders.oldest_first().into_iter().filter(move |(_, rider)| rider.cloth == cloth);
        riders.map(|(key, rider)| (RenderMeshId(key), &rider.mesh))
    }

    pub(super) fn refined_cloths(&self) -> impl Iterator<Item = ClothId> {
        self.riders.iter().filter(|(_, rider)| rider.mesh.refinement().is_some()).map(|(_, rider)| rider.cloth)
    }

    pub(super) fn flush_render_meshes(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let (mut embedded_vertices, mut samples) = (Vec::new(), Vec::new());
        for (_, rider) in self.riders.iter() {
            let mesh = VertexRange { first_output: rider.at.outputs.start, count: rider.at.outputs.len() as u32 };
            let cloth = rider.cloth.0.slot;
            for (index, seat) in (0..).zip(rider.mesh.embeddings()) {
                let corners = seat.corners;
                embedded_vertices.push(EmbeddedVertex {
                    corners,
                    cloth,
                    shares: seat.barycentric.as_vec3().into(),
                    index,
                    offset: seat.offset.as_vec3().into(),
                    normal: seat.normal.as_vec3().into(),
                    tangent: seat.tangent.as_vec4().into(),
                    mesh,
                    ..EmbeddedVertex::default()
                });
                let sample = |parts: u32| RefinedVertex { corners, cloth, mesh, index, spacing: 1.0 / parts as f32 };
                samples.extend(rider.mesh.refinement().map(sample));
            }
        }
        let ropes = self.cloths.iter().filter(|(_, cloth)| cloth.mesh.is_rope());
        self.buffers.replace_list(encoder, BufferId::Ropes, ropes.map(|(key, _)| Rope { cloth: key.slot }).collect());
        self.buffers.replace_list(encoder, BufferId::EmbeddedVertices, embedded_vertices);
        self.buffers.replace_list(encoder, BufferId::RefinedVertices, samples);
    }
}
