// Sews: a triangle's rest shape goes from the one that it was placed in to its flat panel's, which
// draws the seams shut.

@group(0) @binding(0) var<storage> stitches: array<Stitch>;
@group(0) @binding(1) var<storage> drives: array<Drive>;
@group(0) @binding(2) var<storage, read_write> corners: array<Corner>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let stitch = stitches[id.x];
    if stitch.corner == NONE {
        return;
    }
    let unsewn = drives[stitch.cloth].unsewn;
    let s = mix(vec3f(1.0, 1.0, 0.0), stitch.stretch, mix(unsewn.x, unsewn.y, substep.progress.y));
    let inverse = mat2x2f(s.y, -s.z, -s.z, s.x) * (1.0 / (s.x * s.y - s.z * s.z));
    corners[stitch.corner].gradient = inverse * stitch.gradient;
    corners[stitch.corner].next_gradient = inverse * stitch.next_gradient;
}
