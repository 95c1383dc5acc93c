// The records of the other models and integrators. Their Rust twins are in src/solve/layout.rs.

// Where an implicit integrator evaluates the forces.
const SCHEME_AT_END = 0u;
const SCHEME_AT_MIDDLE = 1u;
const SCHEME_AT_START = 2u;
const SCHEME_EXTRAPOLATED = 3u;
// These find the motion before the solve.
const SCHEME_EULER = 4u;
const SCHEME_SYMPLECTIC = 5u;
const SCHEME_VERLET = 6u;
const SCHEME_RK4 = 7u;
const SCHEME_PROJECTED = 8u;

const JACOBIAN_FULL = 0u;
const JACOBIAN_ADAPTIVE = 1u;
const JACOBIAN_LAPLACIAN = 2u;
const JACOBIAN_NONE = 3u;
// Boxerman's bound on h (h k + 2 d) / m for an explicit element, with his margin.
const EXPLICIT_LIMIT = 0.2;

// What a triangle's strain is: nothing, the threads' stretch, the metric's change, or linear about a rigid reference.
const PLATE_NONE = 0u;
const PLATE_THREADS = 1u;
const PLATE_METRIC = 2u;
const PLATE_LINEAR = 3u;

const SPRING_LINEAR = 0u;
const SPRING_TAUT = 1u;
const SPRING_ARC = 2u;
const SPRING_LIMIT = 3u;
const SPRING_FIRM = 4u;
const PROJECT_TRIANGLE = 5u;
const PROJECT_HINGE = 6u;

// Entries of `memories`: a corner's three strains, each lagging at four rates; a hinge's four lagging angles, and its crease.
const CORNER_MEMORIES = 3u;
const HINGE_MEMORIES = 2u;

// A cloth's material.
struct Law {
    membrane: vec4f,
    plate: u32,
    first_region: u32,
    damping: f32,
    hysteresis: f32,
    // Zero if it keeps no crease.
    yield_curvature: f32,
    has_curves: u32,
    // Where the memories of the world's first corner and first hinge would be. They wrap round.
    corner_memories: u32,
    hinge_memories: u32,
    // Eight points each of warp, weft, shear and bending, with loads as shares of the modulus. Zeros follow the last.
    curves: array<vec2f, 32>,
}

// A vertex in one evaluation of the forces.
struct Trial {
    position: vec3f,
    span: f32,
    velocity: vec3f,
    inverse_mass: f32,
    // The Δv that would take the prediction here, so that the forces can be carried over to it.
    shift: vec3f,
    energy: f32,
    force: vec3f,
    // Its place in the rigid reference shape.
    reference: vec3f,
    summed_force: vec3f,
    summed_velocity: vec3f,
    // The diagonal block of its springs to vertices that it shares no edge with.
    far_stiffness: Packed,
}

// A spring, as one of its ends has it. Their table opens with an entry for each vertex and one more,
// whose `other` says where that vertex's springs start, since `finish` has no binding to spare.
struct HalfSpring {
    direction: vec3f,
    other: u32,
    // The block that it adds to, or NONE.
    corner: u32,
    kind: u32,
    length: f32,
    stiffness: f32,
    knee: f32,
    // Its block along and across its direction.
    axial: f32,
    lateral: f32,
}

// One of XPBD's constraints.
struct Projection {
    vertices: vec4u,
    // A triangle's two gradients; a hinge's rest angle and least cross product; a spring's length and knee.
    shape: vec4f,
    stiffness: vec3f,
    kind: u32,
    damping: f32,
}

const HOLD_NAIL = 0u;
const HOLD_LINE = 1u;
const HOLD_PLANE = 2u;
// These join two vertices.
const HOLD_ORIENTATION = 3u;
const HOLD_POINT = 4u;
// How fast a hard constraint that is not met is brought to it, in m/s.
const ASSEMBLY_SPEED = 2.0;

// One vertex of a constraint. Its vectors are in the constraint's frame.
struct Tie {
    // Where it is held; for an orientation, from the other vertex.
    place: vec3f,
    vertex: u32,
    axis: vec3f,
    cloth: u32,
    other: u32,
    kind: u32,
    course: u32,
    // In N/m; zero if it is hard.
    stiffness: f32,
}

// Where a rope's normals are to be found.
struct Strand {
    cloth: u32,
}

const SPRAY_FOUNTAIN = 0u;
const SPRAY_WATERFALL = 1u;
const SPRAY_HEMISPHERE = 2u;
const SPRAY_EXPLOSION = 3u;

struct Emitter {
    motion: Motion,
    // Whole metres; its particles are relative to it.
    origin: vec3f,
    spray: u32,
    mesh: Published,
    first_grain: u32,
    count: u32,
    lifetime: f32,
    speed: f32,
    spread: f32,
    size: f32,
    radius: f32,
    bounce: f32,
    friction: f32,
    seed: u32,
    mask: u32,
}

// A free particle's place in the list of all.
struct Mote {
    emitter: u32,
    index: u32,
}

// A free particle. All zeros is one that is yet to be born.
struct Grain {
    position: vec3f,
    // The time since its last birth, or before its first since the start.
    age: f32,
    velocity: vec3f,
    births: u32,
    travel: vec3f,
}
