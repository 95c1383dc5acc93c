// Once a frame: finds each vertex's guide, the place that the animation gives it.

@group(0) @binding(0) var<storage, read_write> leashes: array<Leash>;
@group(0) @binding(1) var<storage> bindings: array<Binding>;
@group(0) @binding(2) var<storage> shape_points: array<ShapePoint>;

fn over(x: mat3x3f, binding: Binding) -> vec3f {
    return x * binding.shares + facet_axes(x) * binding.offset;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let leash = &leashes[id.x];
    if (*leash).vertex == NONE || (*leash).holder == 0u {
        return;
    }
    if (*leash).surface == NONE {
        let skin = (*leash).skin;
        (*leash).before = skinned(skin, BEFORE);
        (*leash).after = skinned(skin, AFTER);
        (*leash).shown = skinned(skin, SHOWN);
        (*leash).normal = unit(vec4f((*leash).front, 0.0) * skin_matrix(skin, AFTER));
        return;
    }
    let binding = bindings[(*leash).vertex];
    let a = shape_points[(*leash).first_point + binding.corners.x];
    let b = shape_points[(*leash).first_point + binding.corners.y];
    let c = shape_points[(*leash).first_point + binding.corners.z];
    (*leash).before = over(mat3x3f(a.before, b.before, c.before), binding);
    (*leash).after = over(mat3x3f(a.after, b.after, c.after), binding);
    (*leash).shown = over(mat3x3f(a.shown, b.shown, c.shown), binding);
    (*leash).normal = binding.side * facet_axes(mat3x3f(a.after, b.after, c.after))[2];
}
