//! What a step shows: vertex buffers, render meshes, queries and statistics.

use super::parts::World;
use crate::collision::check_capacity;
use crate::compute::layout::QueryRequest;
use crate::compute::{BufferId, Counts, KernelId};
use crate::error::{Error, Result, check_vector};
use crate::forces::is_general;
use crate::gpu::Readback;
use crate::handle::{ClothId, RenderMeshId};
use crate::mesh::RenderMesh;
use crate::objects::{Change, RenderMeshInstance};
use crate::output::copy_vertices::bind_host;
use crate::output::{Bounds, Drawable, Hit, Statistics, VertexBuffers, VertexLayout, query, statistics};
use crate::tuning::shared::MAX_COORDINATE;
use glam::Vec3;

impl World {
    /// The buffers that a renderer draws from, with [`ClothMesh::triangles`](crate::ClothMesh::triangles), or a
    /// render mesh's own, as indices.
    pub fn vertex_buffers(&self, drawable: impl Into<Drawable>) -> Result<VertexBuffers<'_>> {
        self.systems.output.vertex_buffers(&self.objects, &self.compute.buffers, drawable.into())
    }

    /// Reads back the positions that the last step showed, in metres and in the input's order.
    pub fn read_positions(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        drawable: impl Into<Drawable>,
    ) -> Result<Readback<Vec<[f32; 3]>>> {
        self.systems.output.read_positions(encoder, &self.objects, &self.compute, drawable.into())
    }

    /// Reads back the unit normals that the last step showed, in the input's order.
    pub fn read_normals(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        drawable: impl Into<Drawable>,
    ) -> Result<Readback<Vec<[f32; 3]>>> {
        self.systems.output.read_normals(encoder, &self.objects, &self.compute, drawable.into())
    }

    /// Reads back the [contact pressures](VertexBuffers::contact_pressures) that the last step showed, in the input's order.
    pub fn read_contact_pressures(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        drawable: impl Into<Drawable>,
    ) -> Result<Readback<Vec<f32>>> {
        self.systems.output.read_contact_pressures(encoder, &self.objects, &self.compute, drawable.into())
    }

    /// Records a copy of what the last step showed into `buffer`, which needs the usage `STORAGE`.
    /// The buffer's other bytes, such as texture coordinates between the attributes, stay as they are.
    pub fn write_vertices(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        drawable: impl Into<Drawable>,
        buffer: &wgpu::Buffer,
        layout: &VertexLayout,
    ) -> Result<()> {
        let outputs = self.systems.output.range(&self.objects, drawable.into())?;
        let (first_point, count) = (outputs.start, outputs.len() as u32);
        let (host, request) = bind_host(&self.compute, buffer, layout, count.into())?;
        self.compute.run_with_host(
            encoder,
            KernelId::CopyVertices,
            QueryRequest { count, first_point, ..request },
            host,
        );
        self.compute.check()
    }

    /// Has each step carry a render mesh on a cloth. Its vertices are drawn and read as a cloth's are.
    pub fn add_render_mesh(&mut self, cloth: ClothId, mesh: &RenderMesh) -> Result<RenderMeshId> {
        if !mesh.is_embedded_in(self.mesh(cloth)?) {
            return Err(Error::invalid("mesh", "was made for another cloth's mesh; make one for this cloth's"));
        }
        let (objects, buffers, count) = (&mut self.objects, &mut self.compute.buffers, mesh.embeddings().len());
        let embedded: usize = objects.render_meshes.values().map(|instance| instance.allocation.outputs.len()).sum();
        buffers.check_list(BufferId::EmbeddedVertices, embedded + count, "vertices of render meshes")?;
        if mesh.refinement().is_some() {
            // A cloth has at most three edges to a triangle.
            let cloths = objects.refined_cloths().chain([cloth]).flat_map(|id| objects.cloths.get(id.0));
            let edges = cloths.map(|cloth| 3 * cloth.mesh.triangles().len()).sum();
            buffers.check_list(BufferId::RefinedEdges, edges, "edges of refined cloth")?;
        }
        let id = RenderMeshId(objects.render_meshes.insert(|| {
            Ok(RenderMeshInstance {
                cloth,
                mesh: mesh.clone(),
                allocation: buffers.allocate(&Counts::outputs(count as u32))?,
            })
        })?);
        objects.changes.record(Change::RenderMeshes);
        // A refined mesh needs room for the colliders' inset proxies.
        match check_capacity(objects, &objects.colliders, buffers, [0; 2]) {
            Ok(()) => Ok(id),
            Err(too_large) => objects.remove_render_mesh(id, buffers).and(Err(too_large)),
        }
    }

    /// Removes a render mesh.
    pub fn remove_render_mesh(&mut self, mesh: RenderMeshId) -> Result<()> {
        self.objects.remove_render_mesh(mesh, &mut self.compute.buffers)
    }

    /// A cloth's render meshes, in the order in which they were added.
    pub fn render_meshes(&self, cloth: ClothId) -> impl Iterator<Item = (RenderMeshId, &RenderMesh)> {
        let own =
            self.objects.render_meshes.oldest_first().into_iter().filter(move |(_, instance)| instance.cloth == cloth);
        own.map(|(key, instance)| (RenderMeshId(key), &instance.mesh))
    }

    /// Reads back the box round a cloth, as the last step showed it.
    pub fn read_bounds(&mut self, encoder: &mut wgpu::CommandEncoder, cloth: ClothId) -> Result<Readback<Bounds>> {
        self.vertex_buffers(cloth)?;
        self.upload(encoder)?;
        Ok(query::read_bounds(encoder, &mut self.compute, self.stepper.tiles(cloth)))
    }

    /// Casts a ray from `start`, in metres, at both sides of every cloth, as a step of 0 would show them now.
    #[doc(alias = "raycast")]
    pub fn pick(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        start: [f32; 3],
        direction: [f32; 3],
    ) -> Result<Readback<Option<Hit>>> {
        check_vector("start", start, MAX_COORDINATE, "m")?;
        let direction = Vec3::from(direction)
            .try_normalize()
            .ok_or_else(|| Error::invalid("direction", "must be finite and not zero"))?;
        let (stepper, mut parts) = self.split();
        stepper.upload(encoder, &mut parts)?;
        let uniforms = stepper.uniforms(&parts);
        Ok(query::raycast(encoder, parts.objects, parts.compute, [start.into(), direction], uniforms))
    }

    /// Reads back a cloth's energy, and how its solves have gone.
    pub fn read_statistics(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        cloth: ClothId,
    ) -> Result<Readback<Statistics>> {
        let is_general = is_general(self.objects.cloths.get(cloth.0)?, self.stepper.settings());
        let (stepper, mut parts) = self.split();
        stepper.upload(encoder, &mut parts)?;
        let (uniforms, has_evaluations) =
            (stepper.uniforms(&parts), is_general && parts.systems.forces.has_evaluations());
        Ok(statistics::read(encoder, parts.compute, cloth, stepper.tiles(cloth), has_evaluations, uniforms))
    }
}
