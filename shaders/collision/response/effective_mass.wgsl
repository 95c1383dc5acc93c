// The effective mass of a contact between weighted points.

//#import collision/narrow_phase
//#import tuning/collision
// Expects from the kernel: points.

fn inverse_masses(indices: vec4u) -> vec4f {
    return vec4f(
        points[indices.x].inverse_mass,
        points[indices.y].inverse_mass,
        points[indices.z].inverse_mass,
        points[indices.w].inverse_mass,
    );
}

// The inverse of the mass that an impulse between the closest points acts on. It has a floor, or a pinned corner would
// lever its free neighbour far away.
fn effective_inverse_mass(weights: vec4f, inverse: vec4f) -> f32 {
    return max(
        dot(weights * weights, inverse),
        -MIN_INVERSE_MASS_FRACTION * min_component(-inverse * abs(sign(weights))),
    );
}
