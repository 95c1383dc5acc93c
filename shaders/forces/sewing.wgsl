// Sews: a triangle's rest shape goes from the one that it was placed in to its flat panel's, which
// draws the seams shut.

//#import common/types
//#import common/uniforms
//#import forces/types

@group(0) @binding(0) var<storage> sewn_corners: array<SewnCorner>;
@group(0) @binding(1) var<storage> cloth_inputs: array<ClothInputs>;
@group(0) @binding(2) var<storage, read_write> corners: array<Corner>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let stitch = sewn_corners[id.x];
    if stitch.corner == NONE {
        return;
    }
    let unsewn = cloth_inputs[stitch.cloth].unsewn;
    // Blending metrics blends squared lengths, so two triangles agree on the edge between them.
    let share = mix(unsewn.x, unsewn.y, substep.progress.y);
    let m = mix(vec3f(1.0, 1.0, 0.0), stitch.metric, share * share);
    let area_ratio = sqrt(max(m.x * m.y - m.z * m.z, 1e-6));
    // Of the metric's square root.
    let inverse = mat2x2f(m.y + area_ratio, -m.z, -m.z, m.x + area_ratio) * (inverseSqrt(m.x + m.y + 2.0 * area_ratio) / area_ratio);
    corners[stitch.corner].gradient = inverse * stitch.gradient;
    corners[stitch.corner].next_gradient = inverse * stitch.next_gradient;
}
