// The host's own shading. It knows nothing of Toile.

struct Fragment {
    @builtin(position) clip: vec4f,
    @location(0) normal: vec3f,
}

@vertex
fn vertex(@location(0) position: vec3f, @location(1) normal: vec3f) -> Fragment {
    // A fixed camera, 2 m along z.
    let depth = 2.0 - position.z;
    return Fragment(vec4f(1.8 * position.xy, depth - 0.1, depth), normal);
}

@fragment
fn fragment(fragment: Fragment, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    let normal = normalize(fragment.normal) * select(-1.0, 1.0, front);
    let light = 0.1 + 0.9 * max(dot(normal, normalize(vec3f(-0.6, 0.5, 0.6))), 0.0);
    return vec4f(light * vec3f(0.9, 0.5, 0.05), 1.0);
}
