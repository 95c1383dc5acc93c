// The records of the solver. Their Rust twins are in src/compute/layout.rs.

// One of XPBD's constraints.
struct XpbdConstraint {
    vertices: vec4u,
    // A triangle's two gradients; a hinge's rest angle and `min_cross`; or a spring's length and knee.
    shape: vec4f,
    stiffness: vec3f,
    kind: u32,
    damping: f32,
}

// A cluster's sums for the line search. `solver/line_search_terms` names the terms.
struct LineSearchSums {
    terms: array<vec4f, 10>,
}

// A position or velocity that the host gives one vertex.
struct StateEdit {
    value: vec3f,
    vertex: u32,
    is_position: u32,
}
