// The renderer's vertex stages. World positions are relative to the camera's target, for precision.
// The renderer joins this file, `light.wgsl`, `surfaces.wgsl` and `material.wgsl` into one module.

struct View {
    projection: mat4x4f,
    light_projection: mat4x4f,
    camera_target: vec3f,
    colouring: u32,
    eye: vec3f,
    // The bounding radius of the framed scene.
    radius: f32,
    light: vec3f,
}

@group(0) @binding(0) var<uniform> view: View;

struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) value: f32,
    @location(3) rest: vec3f,
    @location(4) pattern: vec2f,
    // The instance's translation, and its scale in w.
    @location(5) translation_scale: vec4f,
    @location(6) rotation: vec4f,
    @location(7) colour: vec3f,
}

struct Fragment {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) value: f32,
    @location(3) rest: vec3f,
    @location(4) pattern: vec2f,
    @location(5) colour: vec3f,
    @location(6) local: vec3f,
    // `value` at one corner, for numbers that mean nothing between vertices.
    @location(7) @interpolate(flat) label: f32,
}

fn rotate(q: vec4f, v: vec3f) -> vec3f {
    return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v);
}

fn transform(vertex: Vertex) -> Fragment {
    let offset = rotate(vertex.rotation, vertex.position * vertex.translation_scale.w);
    let position = (vertex.translation_scale.xyz - view.camera_target) + offset;
    return Fragment(
        view.projection * vec4f(position, 1.0),
        position,
        rotate(vertex.rotation, vertex.normal),
        vertex.value,
        vertex.rest,
        vertex.pattern,
        vertex.colour,
        vertex.position,
        vertex.value,
    );
}

@vertex
fn vertex_main(vertex: Vertex) -> Fragment {
    return transform(vertex);
}

// Lines get no depth bias from the pipeline, so the wireframe is moved a little towards the camera here.
@vertex
fn vertex_wireframe(vertex: Vertex) -> Fragment {
    var fragment = transform(vertex);
    fragment.clip.z *= 1.001;
    return fragment;
}

@vertex
fn vertex_shadow(vertex: Vertex) -> @builtin(position) vec4f {
    return view.light_projection * vec4f(transform(vertex).position, 1.0);
}
