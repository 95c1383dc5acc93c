//! Lists the vertices of render meshes, and the ropes, for the kernels that place them.

use crate::compute::layout::{EmbeddedVertex, RefinedEdge, RefinedVertex, Rope, VertexRange};
use crate::compute::{BufferId, Buffers};
use crate::objects::Objects;

pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let (mut embedded_vertices, mut refined_edges, mut refined_vertices) = (Vec::new(), Vec::new(), Vec::new());
    for instance in objects.render_meshes.values() {
        let mesh = VertexRange {
            first_output: instance.allocation.outputs.start,
            count: instance.allocation.outputs.len() as u32,
        };
        let cloth = instance.cloth.0.slot;
        for (index, embedding) in (0..).zip(instance.mesh.embeddings()) {
            embedded_vertices.push(EmbeddedVertex {
                corners: embedding.corners,
                cloth,
                barycentric: embedding.barycentric.as_vec3().into(),
                index,
                offset: embedding.offset.as_vec3().into(),
                normal: embedding.normal.as_vec3().into(),
                tangent: embedding.tangent.as_vec4().into(),
                mesh,
                ..EmbeddedVertex::default()
            });
        }
        let Some(lattice) = instance.mesh.refinement() else { continue };
        refined_edges.extend(lattice.edges.iter().map(|along| RefinedEdge {
            ends: [along[0], along[along.len() - 1]],
            mesh,
            cloth,
            parts: along.len() as u32 - 1,
            indices: std::array::from_fn(|part| along.get(part).copied().unwrap_or(0)),
        }));
        refined_vertices.extend(lattice.vertices.iter().map(|vertex| RefinedVertex {
            corners: vertex.corners,
            cloth,
            weights: vertex.weights,
            index: vertex.index,
            next_sides: vertex.sides[0],
            previous_sides: vertex.sides[1],
            mesh,
            ..RefinedVertex::default()
        }));
    }
    let ropes = objects.cloths.iter().filter(|(_, cloth)| cloth.mesh.is_rope());
    buffers.replace_list(encoder, BufferId::Ropes, ropes.map(|(key, _)| Rope { cloth: key.slot }).collect());
    buffers.replace_list(encoder, BufferId::EmbeddedVertices, embedded_vertices);
    buffers.replace_list(encoder, BufferId::RefinedEdges, refined_edges);
    buffers.replace_list(encoder, BufferId::RefinedVertices, refined_vertices);
}
