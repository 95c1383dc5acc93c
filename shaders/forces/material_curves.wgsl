// Nonlinear materials: piecewise linear stress-strain curves from measurements.

//#import common/types
//#import forces/types
// Expects from the kernel: materials.

// The strain that would give the same stress at the curve's steepest slope, and in y its derivative. Warp and weft keep
// their first slope under compression; shear and bending are odd functions.
fn apply_curve(cloth: u32, curve: u32, strain: f32) -> vec2f {
    let size = select(abs(strain), strain, curve < 2u);
    var start = vec2f();
    var line = vec2f(1.0);
    for (var point = 0u; point < 8u; point++) {
        let end = materials[cloth].curves[8u * curve + point];
        if end.x == 0.0 || (point > 0u && size <= start.x) {
            break;
        }
        line = end - start;
        start = end;
    }
    let slope = line.y / line.x;
    return vec2f((start.y + slope * (size - start.x)) * select(sign(strain), 1.0, curve < 2u), slope);
}

// A hinge's angle over its curvature, in metres: the mean of its triangles' heights.
fn hinge_width(hinge: Hinge, edge: vec3f) -> f32 {
    return 2.0 * hinge.min_cross / max(length(edge), 1e-9);
}
