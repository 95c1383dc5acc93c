// The membrane's kinematics on one triangle: its strains, their derivatives, and the geometric stiffness. The strains
// are |f_u| - 1, |f_v| - 1 and f_u·f_v, where f_u and f_v are the deformed warp and weft.

//#import common/rest_metric
//#import common/math
//#import tuning/forces

// The columns f_u and f_v from two spokes, or their rates from the spokes' rates.
fn deformation_gradient(spoke: vec3f, next_spoke: vec3f, gradient: vec2f, next_gradient: vec2f) -> mat2x3f {
    return mat2x3f(
        spoke * gradient.x + next_spoke * next_gradient.x,
        spoke * gradient.y + next_spoke * next_gradient.y,
    );
}

fn membrane_strain(f: mat2x3f) -> vec3f {
    return vec3f(length(f[0]) - 1.0, length(f[1]) - 1.0, dot(f[0], f[1]));
}

// The change of strain, to first order in `change`.
fn strain_change(f: mat2x3f, change: mat2x3f) -> vec3f {
    return vec3f(dot(unit(f[0]), change[0]), dot(unit(f[1]), change[1]), dot(f[0], change[1]) + dot(f[1], change[0]));
}

// The derivative of each strain with respect to the vertex whose shape function has this gradient.
fn strain_gradients(f: mat2x3f, gradient: vec2f) -> mat3x3f {
    return mat3x3f(gradient.x * unit(f[0]), gradient.y * unit(f[1]), f * gradient.yx);
}

// The stress tensor of the geometric stiffness. Dropping compressive principal stresses keeps the matrix positive
// definite.
fn tension(moduli: vec4f, strain: vec3f, stress: vec3f) -> mat2x2f {
    let along = stress.xy / max(strain.xy + 1.0, vec2f(MIN_STRETCH_RATIO));
    let mean = 0.5 * (along.x + along.y);
    let deviation = vec2f(0.5 * (along.x - along.y), stress.z);
    let radius = length(deviation);
    let principal = max(mean + vec2f(radius, -radius), vec2f(MIN_TENSION * max(moduli.x, moduli.y)));
    let clamped_mean = 0.5 * (principal.x + principal.y);
    let clamped = deviation * (0.5 * (principal.x - principal.y) / max(radius, 1e-20));
    return mat2x2f(clamped_mean + clamped.x, clamped.y, clamped.y, clamped_mean - clamped.x);
}
