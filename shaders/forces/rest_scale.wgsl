// Scales the rest shape of the triangles of some regions along warp and weft.

//#import common/types
//#import common/uniforms
//#import forces/types

@group(0) @binding(0) var<storage> scaled_corners: array<ScaledCorner>;
// xy: a region's scale at the frame's start. zw: at its end.
@group(0) @binding(1) var<storage> rest_scales: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> corners: array<Corner>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let scaled = scaled_corners[id.x];
    if scaled.corner == NONE {
        return;
    }
    let scales = rest_scales[scaled.region];
    let scale = mix(scales.xy, scales.zw, substep.progress.y);
    corners[scaled.corner].gradient = scaled.gradient / scale;
    corners[scaled.corner].next_gradient = scaled.next_gradient / scale;
}
