// Once a frame, while any mesh collider deforms: extrapolates its vertices from the host's latest to the end of the
// frame's substeps, as src/objects/kinematic_target.rs does for poses.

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
    let latest = collider_targets[id.x];
    point.before = point.after;
    if substep.frames_ahead >= 0.0 {
        point.after = latest + substep.frames_ahead * (latest - point.interpolated);
    }
    point.interpolated = latest;
    collider_vertices[id.x] = point;
}
