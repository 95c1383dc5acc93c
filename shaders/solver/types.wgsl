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

// A vertex in the search for the connected components of the matrix. A component's root is its lowest vertex.
struct ComponentVertex {
    // The filter that the vertex had before friction stuck it.
    stuck_axis: vec3f,
    stuck_count: f32,
    // In the union-find forest; NONE for a vertex that is fully constrained or asleep.
    parent: atomic<u32>,
    // For a root: its component's size and highest vertex. Both stop growing once the component is large.
    size: atomic<u32>,
    last: atomic<u32>,
    // The next vertex of a small component, or the root of the island's next large one.
    next: u32,
    // NONE for a vertex that is in no solve.
    cloth: u32,
    // The head of its contacts with cloth.
    first_link: u32,
    // The first vertex of its island, whose `first_large` heads the list of the island's large components.
    island: u32,
    first_large: atomic<u32>,
    // For a cloth's first vertex: the cloth's rows that the solves of small components have multiplied.
    small_rows: atomic<u32>,
}
