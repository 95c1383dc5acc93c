//! Uploads colliders' vertices, at rest and as the host deforms them.

use std::ops::Range;

use crate::compute::layout::ColliderVertex;
use crate::compute::{BufferId, Buffers};
use crate::mesh::CollisionGeometry;

/// Grows the buffers to hold every allocated range.
pub(super) fn fit(encoder: &mut wgpu::CommandEncoder, buffers: &mut Buffers) {
    let end = buffers.allocator(BufferId::ColliderVertices).end();
    buffers.fit(encoder, BufferId::ColliderVertices, end);
    buffers.fit(encoder, BufferId::ColliderTargets, end);
}

/// Puts the vertices in `range`, and their targets, at the geometry's own positions.
pub(super) fn write_at_rest(
    encoder: &mut wgpu::CommandEncoder,
    buffers: &mut Buffers,
    geometry: &CollisionGeometry,
    range: &Range<u32>,
) {
    let at_rest = geometry.positions.iter().zip(&geometry.input_indices).map(|(position, &source)| {
        let (target, rest) = (position.as_vec3().extend(0.0).to_array(), position.as_vec3().to_array());
        (ColliderVertex { before: rest, after: rest, interpolated: rest, source, ..Default::default() }, target)
    });
    let (vertices, targets): (Vec<_>, Vec<_>) = at_rest.unzip();
    buffers.write(encoder, BufferId::ColliderVertices, range.start, &vertices);
    buffers.write(encoder, BufferId::ColliderTargets, range.start, &targets);
}
