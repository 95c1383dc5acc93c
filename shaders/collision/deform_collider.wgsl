// Once a frame, while any mesh deforms: aims its points at the host's latest vertices, as
// src/world/track.rs does for poses.

//#import collision/types
//#import common/uniforms

@group(0) @binding(0) var<storage> collider_targets: array<vec3f>;
@group(0) @binding(1) var<storage, read_write> collider_vertices: array<ColliderVertex>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= min(arrayLength(&collider_vertices), arrayLength(&collider_targets)) {
        return;
    }
    var point = collider_vertices[id.x];
    let goal = collider_targets[id.x];
    point.before = point.after;
    if substep.frames_ahead >= 0.0 {
        point.after = goal + substep.frames_ahead * (goal - point.interpolated);
    }
    point.interpolated = goal;
    collider_vertices[id.x] = point;
}
