// The records of materials, springs and external forces. Their Rust twins are in src/compute/layout.rs.

//#import common/types

// Where an implicit integrator evaluates the forces.
const SCHEME_AT_END = 0u;
const SCHEME_AT_MIDDLE = 1u;
const SCHEME_AT_START = 2u;
const SCHEME_EXTRAPOLATED = 3u;
// The explicit integrators and XPBD, which find the free motion before the solve.
const SCHEME_EULER = 4u;
const SCHEME_SYMPLECTIC = 5u;
const SCHEME_VERLET = 6u;
const SCHEME_RK4 = 7u;
const SCHEME_XPBD = 8u;

// How much of the Jacobian an integrator puts in the matrix.
const JACOBIAN_FULL = 0u;
const JACOBIAN_ADAPTIVE = 1u;
const JACOBIAN_LAPLACIAN = 2u;
const JACOBIAN_NONE = 3u;

// A triangle's strain measure: none, the threads' stretch, Green's strain, or linear about a corotated rest shape.
const MEMBRANE_NONE = 0u;
const MEMBRANE_STRETCH = 1u;
const MEMBRANE_GREEN = 2u;
const MEMBRANE_COROTATED = 3u;

// The kinds of spring. An XPBD constraint is one of these, or a triangle or a hinge.
const SPRING_LINEAR = 0u;
const SPRING_TENSION_ONLY = 1u;
const SPRING_ARC = 2u;
const SPRING_LIMIT = 3u;
const SPRING_STIFFENING = 4u;
const XPBD_TRIANGLE = 5u;
const XPBD_HINGE = 6u;

// Entries of `internal_state`. A corner has three strains, each relaxing at four rates. A hinge has four relaxing
// angles, and its plastic angle.
const CORNER_STATE_SIZE = 3u;
const HINGE_STATE_SIZE = 2u;

// A cloth's material, on the general force path.
struct Material {
    membrane: MembraneMaterial,
    membrane_model: u32,
    first_region: u32,
    damping: f32,
    hysteresis: f32,
    // The curvature past which a hinge creases, in 1/m. Zero if it never does.
    yield_curvature: f32,
    has_curves: u32,
    // Where the world's first corner and first hinge would be in `internal_state`. The offsets wrap round.
    corner_state_offset: u32,
    hinge_state_offset: u32,
    // Zero for a cloth on the fused force path, whose other fields are zero too.
    is_general: u32,
    has_strain_limit: u32,
    // Eight points each of warp, weft, shear and bending, with loads as fractions of the modulus. Zeros follow the
    // last.
    curves: array<vec2f, 32>,
}

// A vertex in one evaluation of the forces.
struct ForceEvaluation {
    position: vec3f,
    step_size: f32,
    velocity: vec3f,
    inverse_mass: f32,
    // The Δv that takes the predicted state to this one, by which forces are extrapolated. For XPBD, the displacement.
    delta: vec3f,
    energy: f32,
    force: vec3f,
    // For how many evaluations the cloth has been asleep, up to SLEEPING_EVALUATIONS.
    sleep_count: u32,
    // The position in the corotated rest shape.
    reference: vec3f,
    // The row's `corner_end`, while `solver/compact_rows` has shortened the row.
    corner_end: u32,
    summed_force: vec3f,
    summed_velocity: vec3f,
    // The diagonal block of the vertex's far springs, which follow no mesh edge.
    far_stiffness: Packed3x3,
}

// A spring, as seen from one of its ends. The table opens with an entry for each vertex and one more, whose `other`
// says where that vertex's springs start, since `solver/pcg/single_workgroup` has no binding to spare.
struct HalfSpring {
    direction: vec3f,
    other: u32,
    // The matrix block that the spring adds to, or NONE for a far spring.
    corner: u32,
    kind: u32,
    length: f32,
    stiffness: f32,
    // An arc's buckling force, or the length over which a strain limit reaches its full stiffness.
    knee: f32,
    // With `direction`, a record of its own: the far springs that are in the matrix are listed from the vertex's first
    // entry on. Each has its stiffness along and across its direction, and the vertex that it multiplies. In the
    // table's opening entries, `column` is where that list ends.
    axial: f32,
    lateral: f32,
    column: u32,
}

// What acts on a whole cloth in this frame.
struct ClothInputs {
    // The motion of the cloth's owner: the character that it follows, or else its first pin.
    motion: RigidMotion,
    velocity: vec3f,
    // The fraction of the owner's acceleration that the cloth is given, and so does not feel.
    inertia_compensation: f32,
    spin: vec3f,
    // The damping rate while settling, in 1/s.
    drag: f32,
    last_velocity: vec3f,
    // The fraction of the weight that is cancelled while settling.
    weight_relief: f32,
    last_spin: vec3f,
    pressure: f32,
    // The time since sewing began, in sewing times, at the frame's start and end.
    sewing_progress: vec2f,
}

// A vertex of an inflated piece. `outwards` is the sign that turns its normal outwards.
struct PressureVertex {
    vertex: u32,
    cloth: u32,
    outwards: f32,
}

// A corner of a region whose rest length the host scales, with its unscaled gradients. `region` is its index in `rest_scales`.
struct ScaledCorner {
    gradient: vec2f,
    next_gradient: vec2f,
    corner: u32,
    region: u32,
}

// A vertex of a rope.
struct RopeVertex {
    vertex: u32,
    cloth: u32,
}

// A force from the host on one vertex, in newtons.
struct Load {
    force: vec3f,
    vertex: u32,
    cloth: u32,
}

// A cloth that has fallen asleep is evaluated once more, so that its energy is known. From this count on it is skipped.
const SLEEPING_EVALUATIONS = 2u;
