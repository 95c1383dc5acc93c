// Records of constraints.

const CONSTRAINT_POINT = 0u;
const CONSTRAINT_LINE = 1u;
const CONSTRAINT_PLANE = 2u;
// These join two vertices.
const CONSTRAINT_ORIENTATION = 3u;
const CONSTRAINT_VERTEX_PAIR = 4u;
// How fast a hard constraint that is not met is brought to it, in m/s.
const ASSEMBLY_SPEED = 2.0;

// One vertex of a constraint. Its vectors are in the constraint's frame.
struct ConstraintEntry {
    // Where it is held; for an orientation, from the other vertex.
    target_position: vec3f,
    vertex: u32,
    axis: vec3f,
    cloth: u32,
    other: u32,
    kind: u32,
    motion_slot: u32,
    // In N/m; zero if it is hard.
    stiffness: f32,
}
