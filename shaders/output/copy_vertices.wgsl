// Copies output vertices into the host's own buffer, leaving its other bytes alone.

//#import common/types

@group(0) @binding(0) var<storage> request: QueryRequest;
@group(0) @binding(1) var<storage> vertices: array<f32>;
@group(0) @binding(2) var<storage, read_write> host: array<f32>;

fn copy(source: u32, vertex: u32, offset: u32, floats: u32) {
    if offset != NONE {
        for (var index = 0u; index < floats; index++) {
            host[vertex * request.stride + offset + index] = vertices[source + floats * vertex + index];
        }
    }
}

@compute @workgroup_size(256)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < request.count {
        let base = VERTEX_FLOATS * request.first_point;
        copy(base, id.x, request.offsets.x, 3u);
        copy(base + 3u * request.count, id.x, request.offsets.y, 3u);
        copy(base + 6u * request.count, id.x, request.offsets.z, 4u);
    }
}
