// A triangle's rest shape, which is kept as the gradients of its shape functions.

fn rest_area(gradient: vec2f, next_gradient: vec2f) -> f32 {
    let determinant = abs(gradient.x * next_gradient.y - gradient.y * next_gradient.x);
    return select(0.0, 0.5 / determinant, determinant > 0.0);
}

// The matrix that turns the gradients into those of a new shape, given as a metric tensor (xx, yy, xy) on the material
// coordinates: the inverse of the metric's square root.
fn inverse_root_metric(m: vec3f, min_determinant: f32) -> mat2x2f {
    let area_ratio = sqrt(max(m.x * m.y - m.z * m.z, min_determinant));
    return mat2x2f(m.y + area_ratio, -m.z, -m.z, m.x + area_ratio)
        * (inverseSqrt(m.x + m.y + 2.0 * area_ratio) / area_ratio);
}
