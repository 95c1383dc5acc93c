// The renderer's fragment stages, which write sRGB values. Uses `geometry.wgsl` and `light.wgsl`.

const COLOURING_STRAIN = 1u;
const COLOURING_PRESSURE = 2u;
const COLOURING_CROSSINGS = 3u;
const COLOURING_COMPONENTS = 4u;
const UNDYED = vec3f(0.86, 0.83, 0.76);

// A square wave of period 1, box-filtered over the pixel to prevent aliasing.
fn stripes(x: vec2f) -> vec2f {
    let width = max(fwidth(x), vec2f(1e-5));
    let before = abs(fract(x - 0.5 * width) - 0.5);
    let after = abs(fract(x + 0.5 * width) - 0.5);
    return saturate(0.5 + 0.5 * (after - before) / width);
}

// A procedural texture: dyed stripes along warp and weft, with single threads visible up close.
fn gingham(pattern: vec2f, dye: vec3f) -> vec3f {
    let dyed = stripes(pattern);
    let threads = stripes(24.0 * pattern);
    let warp_on_top = threads.x + threads.y - 2.0 * threads.x * threads.y;
    let coverage = mix(dyed.x, dyed.y, 0.35 + 0.3 * warp_on_top);
    return mix(UNDYED, dye, 0.62 + 0.38 * coverage * (1.5 - 0.5 * coverage)) * (0.96 + 0.08 * warp_on_top);
}

fn face_normal(position: vec3f) -> vec3f {
    return normalize(cross(dpdy(position), dpdx(position)));
}

// The triangle's largest principal strain, from the screen-space derivatives of its deformed and rest positions.
fn max_principal_strain(position: vec3f, rest: vec3f) -> f32 {
    let along = normalize(dpdx(rest));
    let skew = dot(dpdy(rest), along);
    let u = dpdx(position) / length(dpdx(rest));
    let v = (dpdy(position) - skew * u) / length(dpdy(rest) - skew * along);
    let mean = 0.5 * (dot(u, u) + dot(v, v));
    return sqrt(mean + length(vec2f(dot(u, u) - mean, dot(u, v)))) - 1.0;
}

// A colour ramp: blue at 0, yellow at 0.5, red at 1.
fn heat_map(level: f32) -> vec3f {
    let cool = mix(vec3f(0.02, 0.12, 0.6), vec3f(0.9, 0.75, 0.05), saturate(2.0 * level));
    return mix(cool, vec3f(0.7, 0.02, 0.02), saturate(2.0 * level - 1.0));
}

fn cloth_colour(fragment: Fragment) -> vec3f {
    if view.colouring == COLOURING_STRAIN {
        return heat_map(max_principal_strain(fragment.position, fragment.rest) / 0.05);
    }
    if view.colouring == COLOURING_PRESSURE {
        return mix(vec3f(0.6), heat_map(log(max(fragment.value, 1.0)) / log(100.0)), saturate(fragment.value));
    }
    if view.colouring == COLOURING_CROSSINGS {
        return mix(vec3f(0.6), heat_map(1.0), saturate(2.0 * fragment.value));
    }
    if view.colouring == COLOURING_COMPONENTS {
        let hue = saturate(abs(fract(fragment.label + vec3f(0.0, 2.0, 1.0) / 3.0) * 6.0 - 3.0) - 1.0);
        return select(vec3f(0.9), 0.08 + 0.7 * hue, fragment.label >= 1.0);
    }
    return gingham(fragment.pattern, fragment.colour);
}

// The light that leaves cloth, in linear RGB. `front_normal` is that of its front, whichever side is seen.
fn light_cloth(position: vec3f, front_normal: vec3f, front: bool, albedo: vec3f) -> vec3f {
    let to_eye = normalize(view.eye - position);
    let face = face_normal(position);
    let smoothed = front_normal * select(-1.0, 1.0, front);
    // At a sharp crease the smooth normal can point into the face.
    let normal = normalize(smoothed + face * max(0.0, 0.3 - dot(smoothed, face)));

    let facing = dot(normal, view.light);
    let lit = shadow_visibility(position, normal * sign(facing), 0.004);
    // Thin cloth transmits some light, and its fibres add a sheen at grazing angles.
    let diffuse = max(facing, 0.0) + 0.25 * max(-facing, 0.0);
    let sheen = pow(1.0 - saturate(dot(normal, to_eye)), 3.0) * (0.05 + 0.25 * lit * max(facing, 0.0));
    return albedo * (KEY_LIGHT * lit * diffuse + ambient(normal, to_eye)) + sheen * sqrt(albedo);
}

@fragment
fn shade_cloth(fragment: Fragment, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    return vec4f(to_srgb(light_cloth(fragment.position, fragment.normal, front, cloth_colour(fragment))), 1.0);
}

fn lambert(position: vec3f, normal: vec3f, albedo: vec3f, softness: f32) -> vec3f {
    let key = KEY_LIGHT * max(dot(normal, view.light), 0.0) * shadow_visibility(position, normal, softness);
    return albedo * (key + ambient(normal, normalize(view.eye - position)));
}

fn light_collider(position: vec3f, normal: vec3f, albedo: vec3f) -> vec3f {
    return lambert(position, normalize(normal + 1e-3 * face_normal(position)), albedo, 0.004);
}

@fragment
fn shade_collider(fragment: Fragment) -> @location(0) vec4f {
    return vec4f(to_srgb(light_collider(fragment.position, fragment.normal, fragment.colour)), 1.0);
}

@fragment
fn shade_floor(fragment: Fragment) -> @location(0) vec4f {
    let shaded = to_srgb(lambert(fragment.position, fragment.normal, vec3f(0.70, 0.71, 0.73), 0.007));
    return vec4f(mix(shaded, BACKGROUND, smoothstep(0.25, 0.9, length(fragment.local))), 1.0);
}

@fragment
fn shade_wireframe() -> @location(0) vec4f {
    return vec4f(0.1, 0.1, 0.12, 1.0);
}
