//! Lists the vertices of render meshes, and the ropes, for the kernels that place them.

use crate::compute::layout::{EmbeddedVertex, RefinedVertex, Rope, VertexRange};
use crate::compute::{BufferId, Buffers};
use crate::objects::Objects;

pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let (mut embedded_vertices, mut refined_vertices) = (Vec::new(), Vec::new());
    for instance in objects.render_meshes.values() {
        let mesh = VertexRange {
            first_output: instance.allocation.outputs.start,
            count: instance.allocation.outputs.len() as u32,
        };
        let cloth = instance.cloth.0.slot;
        for (index, embedding) in (0..).zip(instance.mesh.embeddings()) {
            let corners = embedding.corners;
            embedded_vertices.push(EmbeddedVertex {
                corners,
                cloth,
                barycentric: embedding.barycentric.as_vec3().into(),
                index,
                offset: embedding.offset.as_vec3().into(),
                normal: embedding.normal.as_vec3().into(),
                tangent: embedding.tangent.as_vec4().into(),
                mesh,
                ..EmbeddedVertex::default()
            });
            let refined = |parts: u32| RefinedVertex { corners, cloth, mesh, index, spacing: 1.0 / parts as f32 };
            refined_vertices.extend(instance.mesh.refinement().map(refined));
        }
    }
    let ropes = objects.cloths.iter().filter(|(_, cloth)| cloth.mesh.is_rope());
    buffers.replace_list(encoder, BufferId::Ropes, ropes.map(|(key, _)| Rope { cloth: key.slot }).collect());
    buffers.replace_list(encoder, BufferId::EmbeddedVertices, embedded_vertices);
    buffers.replace_list(encoder, BufferId::RefinedVertices, refined_vertices);
}
