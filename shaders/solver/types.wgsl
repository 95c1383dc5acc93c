// The records of the solver. Their Rust twins are in src/compute/layout.rs.
//#import common/types

// One of XPBD's constraints.
struct XpbdConstraint {
    vertices: vec4u,
    // A triangle's two gradients; a hinge's rest angle and `min_cross`; or a spring's length and knee.
    shape: vec4f,
    // A triangle's material.
    membrane: MembraneMaterial,
    // A hinge's or spring's.
    stiffness: f32,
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
