// Blends each triangle's rest shape from its shape as placed to its own. That draws in gathers and elastic, and closes a
// seam that was welded from the start.

//#import common/types
//#import common/uniforms
//#import forces/types
//#import sewing/types
//#import tuning/sewing

@group(0) @binding(0) var<storage> sewn_corners: array<SewnCorner>;
@group(0) @binding(1) var<storage> cloth_inputs: array<ClothInputs>;
@group(0) @binding(2) var<storage, read_write> corners: array<Corner>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let sewn = sewn_corners[id.x];
    if sewn.corner == NONE {
        return;
    }
    let progress = cloth_inputs[sewn.cloth].sewing_progress;
    // Blending metrics blends squared lengths, so two triangles agree on the edge between them.
    let fraction = 1.0 - smoothstep(0.0, 1.0, mix(progress.x, progress.y, substep.progress.y));
    let m = mix(vec3f(1.0, 1.0, 0.0), sewn.metric, fraction * fraction);
    let area_ratio = sqrt(max(m.x * m.y - m.z * m.z, MIN_SEWING_DETERMINANT));
    // The inverse of the metric's square root.
    let inverse = mat2x2f(m.y + area_ratio, -m.z, -m.z, m.x + area_ratio)
        * (inverseSqrt(m.x + m.y + 2.0 * area_ratio) / area_ratio);
    corners[sewn.corner].gradient = inverse * sewn.gradient;
    corners[sewn.corner].next_gradient = inverse * sewn.next_gradient;
}
