// Once a frame: finds each vertex's guide, the place that the animation gives it.

//#import character/linear_blend_skinning
//#import character/triangle_frame
//#import character/types
//#import collision/types
//#import common/math
//#import common/types

@group(0) @binding(0) var<storage, read_write> motion_limits: array<MotionLimits>;
@group(0) @binding(1) var<storage> surface_bindings: array<SurfaceBinding>;
@group(0) @binding(2) var<storage> collider_vertices: array<ColliderVertex>;

fn over(x: mat3x3f, binding: SurfaceBinding) -> vec3f {
    return x * binding.barycentric + facet_axes(x) * binding.offset;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let leash = &motion_limits[id.x];
    if (*leash).vertex == NONE || (*leash).pin_tag == 0u {
        return;
    }
    if (*leash).surface == NONE {
        let skin = (*leash).skin;
        (*leash).before = skinned(skin, BEFORE);
        (*leash).after = skinned(skin, AFTER);
        (*leash).interpolated = skinned(skin, SHOWN);
        (*leash).normal = unit(vec4f((*leash).front, 0.0) * skin_matrix(skin, AFTER));
        return;
    }
    let binding = surface_bindings[(*leash).vertex];
    let a = collider_vertices[(*leash).first_point + binding.corners.x];
    let b = collider_vertices[(*leash).first_point + binding.corners.y];
    let c = collider_vertices[(*leash).first_point + binding.corners.z];
    (*leash).before = over(mat3x3f(a.before, b.before, c.before), binding);
    (*leash).after = over(mat3x3f(a.after, b.after, c.after), binding);
    (*leash).interpolated = over(mat3x3f(a.interpolated, b.interpolated, c.interpolated), binding);
    (*leash).normal = binding.side * facet_axes(mat3x3f(a.after, b.after, c.after))[2];
}
