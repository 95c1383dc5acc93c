// The records of the other models and integrators. Their Rust twins are in src/solve/layout.rs.

//#import common/types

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
const SCHEME_XPBD = 8u;

const JACOBIAN_FULL = 0u;
const JACOBIAN_ADAPTIVE = 1u;
const JACOBIAN_LAPLACIAN = 2u;
const JACOBIAN_NONE = 3u;
// Boxerman's bound on h (h k + 2 d) / m for an explicit element, with his margin.
const EXPLICIT_LIMIT = 0.2;

// What a triangle's strain is: nothing, the threads' stretch, the metric's change, or linear about a rigid reference.
const MEMBRANE_NONE = 0u;
const MEMBRANE_STRETCH = 1u;
const MEMBRANE_GREEN = 2u;
const MEMBRANE_COROTATED = 3u;

const SPRING_LINEAR = 0u;
const SPRING_TENSION_ONLY = 1u;
const SPRING_ARC = 2u;
const SPRING_LIMIT = 3u;
const SPRING_STIFFENING = 4u;
const XPBD_TRIANGLE = 5u;
const XPBD_HINGE = 6u;

// Entries of `internal_state`: a corner's three strains, each lagging at four rates; a hinge's four lagging angles, and its crease.
const CORNER_STATE_SIZE = 3u;
const HINGE_STATE_SIZE = 2u;

// A cloth's material.
struct Material {
    membrane: vec4f,
    membrane_model: u32,
    first_region: u32,
    damping: f32,
    hysteresis: f32,
    // Zero if it keeps no crease.
    yield_curvature: f32,
    has_curves: u32,
    // Where the memories of the world's first corner and first hinge would be. They wrap round.
    corner_state_offset: u32,
    hinge_state_offset: u32,
    // Eight points each of warp, weft, shear and bending, with loads as shares of the modulus. Zeros follow the last.
    curves: array<vec2f, 32>,
}

// A vertex in one evaluation of the forces.
struct ForceEvaluation {
    position: vec3f,
    step_size: f32,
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
    far_stiffness: Packed3x3,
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

// What acts on a whole cloth in this frame.
struct ClothInputs {
    // Of its owner.
    motion: RigidMotion,
    velocity: vec3f,
    // The share of the owner's acceleration that it is given, and so does not feel.
    inertia_compensation: f32,
    spin: vec3f,
    // Per second.
    drag: f32,
    last_velocity: vec3f,
    // The share of its weight that is taken off.
    weight_relief: f32,
    last_spin: vec3f,
    pressure: f32,
    // The share of its placed stretch that is still at rest, at the frame's start and end.
    unsewn: vec2f,
}

struct PressureVertex {
    vertex: u32,
    cloth: u32,
    outwards: f32,
}

// A corner of a cloth that is being sewn: its metric as placed, as xx, yy and xy, and its flat gradients.
struct SewnCorner {
    metric: vec3f,
    corner: u32,
    gradient: vec2f,
    next_gradient: vec2f,
    cloth: u32,
}

struct Load {
    force: vec3f,
    vertex: u32,
    cloth: u32,
}
