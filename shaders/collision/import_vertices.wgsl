// Copies a deforming collider's vertices from a host's buffer. A vertex that is not finite, or is out of range, keeps
// its last position and is counted.

//#import collision/counters
//#import collision/types
//#import common/math
//#import common/types
//#import tuning/shared

@group(0) @binding(0) var<storage> request: QueryRequest;
@group(0) @binding(1) var<storage> host: array<f32>;
@group(0) @binding(2) var<storage> collider_vertices: array<ColliderVertex>;
@group(0) @binding(3) var<storage, read_write> collider_targets: array<vec3f>;
@group(0) @binding(4) var<storage, read_write> counters: Counters;

@compute @workgroup_size(256)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < request.count {
        let point = request.first_point + id.x;
        let first = request.offsets.x + request.stride * collider_vertices[point].source;
        let position = vec3f(host[first], host[first + 1u], host[first + 2u]);
        if is_finite(dot(position, position)) && all(abs(position) <= vec3f(MAX_COORDINATE)) {
            collider_targets[point] = position;
        } else {
            atomicAdd(&counters.counts[COUNT_IGNORED_VERTICES], 1u);
        }
    }
}
