// Sine, cosine and arctangent to f32's precision. WGSL allows its own `sin` and `cos` an error of 2⁻¹¹, and promises
// nothing of `atan2` when an argument is zero, as on a flat hinge.

//#import common/math

const PI = 3.14159265358979;

// The sine in x and the cosine in y, by Taylor series within an eighth of a turn.
fn sin_cos(angle: f32) -> vec2f {
    let quarters = round(angle * (2.0 / PI));
    let x = angle - quarters * (0.5 * PI);
    let s = x * x;
    let near = vec2f(
        x + x * s * (-1.0 / 6.0 + s * (1.0 / 120.0 + s * (-1.0 / 5040.0 + s * (1.0 / 362880.0)))),
        1.0 + s * (-0.5 + s * (1.0 / 24.0 + s * (-1.0 / 720.0 + s * (1.0 / 40320.0)))),
    );
    let quadrant = i32(quarters);
    let turned = select(near, vec2f(near.y, -near.x), (quadrant & 1) != 0);
    return select(turned, -turned, (quadrant & 2) != 0);
}

// The angle from the x axis to a vector, in (-π, π], and zero for a zero vector. Halving the angle three times brings it within
// reach of the arctangent's Taylor series.
fn angle_of(v: vec2f) -> f32 {
    let half = vec2f(length(v) + abs(v.x), v.y);
    let t = half.y / max(length(half) + half.x, 1e-30);
    let quarter = t / (1.0 + sqrt(1.0 + t * t));
    let s = quarter * quarter;
    let angle = 8.0 * quarter * (1.0 + s * (-1.0 / 3.0 + s * (0.2 + s * (-1.0 / 7.0 + s * (1.0 / 9.0)))));
    return select(angle, select(PI, -PI, v.y < 0.0) - angle, v.x < 0.0);
}

// The quaternion of a rotation that is given as axis times angle.
fn quaternion_of(rotation: vec3f) -> vec4f {
    let half = sin_cos(0.5 * length(rotation));
    return vec4f(unit(rotation) * half.x, half.y);
}
