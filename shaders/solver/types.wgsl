// Records of the solver.

// One of XPBD's constraints.
struct XpbdConstraint {
    vertices: vec4u,
    // A triangle's two gradients; a hinge's rest angle and least cross product; a spring's length and knee.
    shape: vec4f,
    stiffness: vec3f,
    kind: u32,
    damping: f32,
}

// A cluster's sums for the guard; shaders/solve/guard.wgsl names them.
struct LineSearchSums {
    terms: array<vec4f, 10>,
}
