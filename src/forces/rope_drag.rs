//! Lists the vertices of ropes, which have no triangles for the air to act on.

use crate::compute::layout::RopeVertex;
use crate::compute::{BufferId, Buffers};
use crate::objects::Objects;

pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let ropes = objects.cloths.iter().filter(|(_, cloth)| cloth.mesh.is_rope());
    let vertices =
        ropes.flat_map(|(key, rope)| rope.vertices().map(move |vertex| RopeVertex { vertex, cloth: key.slot }));
    buffers.replace_list(encoder, BufferId::RopeVertices, vertices.collect());
}
