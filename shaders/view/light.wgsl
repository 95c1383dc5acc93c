// A soft key light with shadows, a fill from the camera, and the sky.

@group(1) @binding(0) var shadow_map: texture_depth_2d;
@group(1) @binding(1) var shadow_sampler: sampler_comparison;

// In sRGB.
const BACKDROP = vec3f(0.86, 0.87, 0.89);
const KEY_LIGHT = vec3f(0.80, 0.76, 0.69);
const SHADOW_TAPS = 12;

// The share of the key light that arrives. `softness` is a share of the shadow map's width.
fn sunlit(position: vec3f, normal: vec3f, softness: f32) -> f32 {
    // Off the surface by as much as the taps spread, or a slope would shade itself.
    let lifted = position + normal * (2.6 * softness * view.radius);
    let seen = (view.light_projection * vec4f(lifted, 1.0)).xyz;
    let centre = vec2f(0.5, -0.5) * seen.xy + 0.5;
    if any(abs(seen.xy) > vec2f(1.0)) {
        return 1.0;
    }
    var lit = 0.0;
    for (var tap = 0; tap < SHADOW_TAPS; tap++) {
        // A sunflower spiral covers the disc evenly.
        let angle = 2.39996 * f32(tap);
        let offset = softness * sqrt((f32(tap) + 0.5) / f32(SHADOW_TAPS)) * vec2f(cos(angle), sin(angle));
        lit += textureSampleCompareLevel(shadow_map, shadow_sampler, centre + offset, min(seen.z, 1.0));
    }
    return lit / f32(SHADOW_TAPS);
}

fn ambient(normal: vec3f, to_eye: vec3f) -> vec3f {
    let sky = mix(vec3f(0.12, 0.11, 0.10), vec3f(0.27, 0.29, 0.33), 0.5 + 0.5 * normal.y);
    return sky + 0.16 * max(dot(normal, to_eye), 0.0);
}

fn to_srgb(colour: vec3f) -> vec3f {
    let c = saturate(colour);
    return select(1.055 * pow(c, vec3f(1.0 / 2.4)) - 0.055, 12.92 * c, c < vec3f(0.0031308));
}
