// Once a frame, while any mesh deforms: aims its points at the host's latest vertices, as
// src/world/track.rs does for poses.

@group(0) @binding(0) var<storage> shape_goals: array<vec3f>;
@group(0) @binding(1) var<storage, read_write> shape_points: array<ShapePoint>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= min(arrayLength(&shape_points), arrayLength(&shape_goals)) {
        return;
    }
    var point = shape_points[id.x];
    let goal = shape_goals[id.x];
    point.before = point.after;
    if substep.frames_ahead >= 0.0 {
        point.after = goal + substep.frames_ahead * (goal - point.shown);
    }
    point.shown = goal;
    shape_points[id.x] = point;
}
