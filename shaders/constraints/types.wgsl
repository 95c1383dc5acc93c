// The records of constraints. Their Rust twins are in src/compute/layout.rs.

const CONSTRAINT_POINT = 0u;
const CONSTRAINT_LINE = 1u;
const CONSTRAINT_PLANE = 2u;
// The kinds from here on join two vertices.
const CONSTRAINT_ORIENTATION = 3u;
const CONSTRAINT_VERTEX_PAIR = 4u;

// One vertex of a constraint. Vectors are in the constraint's frame.
struct ConstraintEntry {
    // Where the vertex is held; for an orientation, relative to the other vertex.
    target_position: vec3f,
    vertex: u32,
    axis: vec3f,
    cloth: u32,
    other: u32,
    kind: u32,
    motion_slot: u32,
    // In N/m; zero for a hard constraint.
    stiffness: f32,
}

// A vertex in the spanning tree of a group that hard constraints tie together.
struct TieMember {
    // The move that meets its ties if the root stays where it is.
    correction: vec3f,
    vertex: u32,
    // The member that it is tied to, and by which entry of `pair_constraints`. NONE for the root.
    parent: u32,
    entry: u32,
    // For the root, where the group ends in the list.
    group_end: u32,
}

// A vertex of a pin that turns about the centroid of its vertices.
struct CentredVertex {
    vertex: u32,
    // In a pin's first entry, how many entries it has. Zero in the others.
    count: u32,
    cloth: u32,
    pin_tag: u32,
    // Whether the centroid is to be found now.
    is_due: u32,
}
