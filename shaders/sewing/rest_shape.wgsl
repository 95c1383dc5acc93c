// Blends each triangle's rest shape from its shape as placed to its own. That draws in gathers and elastic, and closes a
// seam that was welded from the start.

//#import common/rest_metric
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
    let inverse = inverse_root_metric(m, MIN_SEWING_DETERMINANT);
    corners[sewn.corner].gradient = inverse * sewn.gradient;
    corners[sewn.corner].next_gradient = inverse * sewn.next_gradient;
}
