// Vertex stages. Points are relative to the camera's target.

struct View {
    projection: mat4x4f,
    light_projection: mat4x4f,
    centre: vec3f,
    colouring: u32,
    eye: vec3f,
    // Of the subject.
    radius: f32,
    light: vec3f,
}

@group(0) @binding(0) var<uniform> view: View;

struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) pressure: f32,
    @location(3) rest: vec3f,
    @location(4) pattern: vec2f,
    // The instance's position, and its scale in w.
    @location(5) placement: vec4f,
    @location(6) rotation: vec4f,
    @location(7) colour: vec3f,
}

struct Fragment {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) pressure: f32,
    @location(3) rest: vec3f,
    @location(4) pattern: vec2f,
    @location(5) colour: vec3f,
    @location(6) local: vec3f,
}

fn rotate(q: vec4f, v: vec3f) -> vec3f {
    return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v);
}

fn placed(vertex: Vertex) -> Fragment {
    let position = (vertex.placement.xyz - view.centre) + rotate(vertex.rotation, vertex.position * vertex.placement.w);
    return Fragment(
        view.projection * vec4f(position, 1.0),
        position,
        rotate(vertex.rotation, vertex.normal),
        vertex.pressure,
        vertex.rest,
        vertex.pattern,
        vertex.colour,
        vertex.position,
    );
}

@vertex
fn seen_by_camera(vertex: Vertex) -> Fragment {
    return placed(vertex);
}

// Lines take no depth bias, so they are moved a little towards the eye.
@vertex
fn lifted_to_camera(vertex: Vertex) -> Fragment {
    var fragment = placed(vertex);
    fragment.clip.z *= 1.001;
    return fragment;
}

@vertex
fn seen_by_light(vertex: Vertex) -> @builtin(position) vec4f {
    return view.light_projection * vec4f(placed(vertex).position, 1.0);
}
