// Lighting: a key light with soft shadows, a fill light at the camera, and hemispheric ambient light.
// Uses `view` from `geometry.wgsl`.

@group(1) @binding(0) var shadow_map: texture_depth_2d;
@group(1) @binding(1) var shadow_sampler: sampler_comparison;

// In sRGB.
const BACKGROUND = vec3f(0.86, 0.87, 0.89);
const KEY_LIGHT = vec3f(0.80, 0.76, 0.69);
const SHADOW_TAPS = 12;

// The unshadowed fraction of the key light, by percentage-closer filtering.
// `softness` is the filter's radius, as a fraction of the shadow map's width.
fn shadow_visibility(position: vec3f, normal: vec3f, softness: f32) -> f32 {
    // A normal offset as wide as the filter prevents shadow acne on slopes.
    let biased = position + normal * (2.6 * softness * view.radius);
    let light_space = (view.light_projection * vec4f(biased, 1.0)).xyz;
    let centre = vec2f(0.5, -0.5) * light_space.xy + 0.5;
    if any(abs(light_space.xy) > vec2f(1.0)) {
        return 1.0;
    }
    var lit = 0.0;
    for (var tap = 0; tap < SHADOW_TAPS; tap++) {
        // A golden-angle spiral covers the disc evenly.
        let angle = 2.39996 * f32(tap);
        let offset = softness * sqrt((f32(tap) + 0.5) / f32(SHADOW_TAPS)) * vec2f(cos(angle), sin(angle));
        lit += textureSampleCompareLevel(shadow_map, shadow_sampler, centre + offset, min(light_space.z, 1.0));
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
