// Once a frame: finds each cloth vertex's skinning target, the position that the animation gives it, by linear blend
// skinning or from its surface binding.

//#import character/linear_blend_skinning
//#import character/triangle_frame
//#import character/types
//#import collision/types
//#import common/math
//#import common/types

@group(0) @binding(0) var<storage, read_write> motion_limits: array<MotionLimits>;
@group(0) @binding(1) var<storage> surface_bindings: array<SurfaceBinding>;
@group(0) @binding(2) var<storage> collider_vertices: array<ColliderVertex>;

fn bound_position(x: mat3x3f, binding: SurfaceBinding) -> vec3f {
    return x * binding.barycentric + triangle_frame(x) * binding.offset;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let limits = &motion_limits[id.x];
    if (*limits).vertex == NONE || (*limits).pin_tag == 0u {
        return;
    }
    if (*limits).surface == NONE {
        let skin = (*limits).skin;
        (*limits).before = skin_position(skin, BEFORE);
        (*limits).after = skin_position(skin, AFTER);
        (*limits).interpolated = skin_position(skin, INTERPOLATED);
        (*limits).normal = unit(vec4f((*limits).front, 0.0) * skin_matrix(skin, AFTER));
        return;
    }
    let binding = surface_bindings[(*limits).vertex];
    let a = collider_vertices[(*limits).first_point + binding.corners.x];
    let b = collider_vertices[(*limits).first_point + binding.corners.y];
    let c = collider_vertices[(*limits).first_point + binding.corners.z];
    (*limits).before = bound_position(mat3x3f(a.before, b.before, c.before), binding);
    (*limits).after = bound_position(mat3x3f(a.after, b.after, c.after), binding);
    (*limits).interpolated = bound_position(mat3x3f(a.interpolated, b.interpolated, c.interpolated), binding);
    (*limits).normal = binding.side * triangle_frame(mat3x3f(a.after, b.after, c.after))[2];
}
