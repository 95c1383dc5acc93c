// The stages that draw a mesh's own material: base colour, vertex colours, opacity, normal map and emission.
// Uses `geometry.wgsl` and `surfaces.wgsl`.

struct Material {
    base_colour: vec4f,
    emissive: vec3f,
    // Zero if there is no normal map.
    normal_scale: f32,
    // The opacity under which there is a hole.
    cutoff: f32,
    // 1 if the opacity becomes the pixel's coverage, and otherwise 0.
    blends: f32,
}

@group(2) @binding(0) var<uniform> material: Material;
@group(2) @binding(1) var base_texture: texture_2d<f32>;
@group(2) @binding(2) var base_sampler: sampler;
@group(2) @binding(3) var normal_texture: texture_2d<f32>;
@group(2) @binding(4) var normal_sampler: sampler;
@group(2) @binding(5) var emissive_texture: texture_2d<f32>;
@group(2) @binding(6) var emissive_sampler: sampler;

// Each texture's coordinates have v running down the image.
struct Look {
    @location(8) colour: vec4f,
    @location(9) base: vec2f,
    @location(10) normal: vec2f,
    @location(11) emissive: vec2f,
}

struct LookFragment {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) colour: vec4f,
    @location(3) base_texcoord: vec2f,
    @location(4) normal_texcoord: vec2f,
    @location(5) emissive_texcoord: vec2f,
}

@vertex
fn vertex_material(vertex: Vertex, look: Look) -> LookFragment {
    let placed = transform(vertex);
    return LookFragment(placed.clip, placed.position, placed.normal, look.colour, look.base, look.normal, look.emissive);
}

// The front's normal with the normal map applied. The tangents come from screen-space derivatives.
fn mapped_normal(fragment: LookFragment) -> vec3f {
    let texel = 2.0 * textureSample(normal_texture, normal_sampler, fragment.normal_texcoord).xyz - 1.0;
    let uv_x = dpdx(fragment.normal_texcoord);
    let uv_y = dpdy(fragment.normal_texcoord);
    let handedness = sign(uv_x.x * uv_y.y - uv_y.x * uv_x.y);
    let along_u = handedness * (uv_y.y * dpdx(fragment.position) - uv_x.y * dpdy(fragment.position));
    let up_image = handedness * (uv_y.x * dpdx(fragment.position) - uv_x.x * dpdy(fragment.position));
    let slope = texel.x * along_u / max(length(along_u), 1e-18) + texel.y * up_image / max(length(up_image), 1e-18);
    return max(texel.z, 0.05) * fragment.normal + material.normal_scale * slope;
}

struct Surface {
    albedo: vec3f,
    coverage: f32,
    normal: vec3f,
    emission: vec3f,
}

fn sample_surface(fragment: LookFragment) -> Surface {
    let base = material.base_colour * fragment.colour * textureSample(base_texture, base_sampler, fragment.base_texcoord);
    let emission = material.emissive * textureSample(emissive_texture, emissive_sampler, fragment.emissive_texcoord).rgb;
    let coverage = select(mix(1.0, base.a, material.blends), 0.0, base.a < material.cutoff);
    return Surface(base.rgb, coverage, mapped_normal(fragment), emission);
}

@fragment
fn shade_cloth_material(fragment: LookFragment, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    let surface = sample_surface(fragment);
    let lit = light_cloth(fragment.position, surface.normal, front, surface.albedo);
    return vec4f(to_srgb(lit + surface.emission), surface.coverage);
}

@fragment
fn shade_collider_material(fragment: LookFragment) -> @location(0) vec4f {
    let surface = sample_surface(fragment);
    let lit = light_collider(fragment.position, surface.normal, surface.albedo);
    return vec4f(to_srgb(lit + surface.emission), surface.coverage);
}
