// The records that the contact kernels share. Their Rust twins are in src/solve/layout.rs.

//#import common/types

// The safety net acts when a pair comes within this share of its resting gap.
const LEAST_SHARE = 0.1;

const SURFACE_SELF_COLLIDES = 1u;
// A mesh with closed pieces, which have an inside.
const SURFACE_CLOSED = 2u;
// A shape with a distance function. That holds vertices; its leaves hold edges and faces.
const SURFACE_ANALYTIC = 4u;
const SURFACE_SOFT = 8u;
const SURFACE_PLANE = 16u;
// A refined cloth's vertices meet a collider, and its edges and faces meet that collider's smaller core.
const SURFACE_REFINED = 32u;
const SURFACE_PROXY = 64u;
const SURFACE_HAS_PROXY = 128u;

// A cloth, by its slot, or after all of those a collider.
struct Surface {
    // Whole metres; its points are relative to it.
    origin: vec3f,
    step_size: f32,
    // A plane's normal and offset at the substep's end.
    plane: vec4f,
    // A collider's turn over the substep, as axis times angle.
    turn: vec3f,
    first_point: u32,
    friction: vec2f,
    first_leaf: u32,
    leaf_end: u32,
    layers: u32,
    mask: u32,
    flags: u32,
    clearance: f32,
    // A round shape is a point, an edge, a ring or a box, grown by this.
    radius: f32,
    // How far its boxes reach past its points.
    margin: f32,
    // Its stiffest membrane modulus, in N/m.
    modulus: f32,
    // A cloth that sleeps, or a collider that does not move.
    is_still: u32,
}

// A cloth's vertex, under its particle's index, or after all of those a collider's.
struct Point {
    start: vec3f,
    // Zero if nothing can move it.
    inverse_mass: f32,
    // Over the substep: first as predicted, then as solved and corrected.
    displacement: vec3f,
    surface: u32,
    // Its travel before it had to follow a leader.
    own_displacement: vec3f,
    leader: u32,
    rest: vec3f,
    area: f32,
    side_state: mat2x4f,
    // Where `incident_leaves` lists the leaves that it is a corner of.
    first_incident: u32,
    incident_end: u32,
    untangle_direction: f32,
    crossing_time: f32,
    // The neighbour that leads away from the cloth's nearest border.
    inward_neighbour: u32,
    mass_area: f32,
    // Its guide holds it.
    is_attached: u32,
}

// A collider's vertex in its own frame.
struct ColliderVertex {
    // At the start and the end of this frame's substeps.
    before: vec3f,
    // The input vertex that it follows.
    source: u32,
    after: vec3f,
    interpolated: vec3f,
}

// The low bits of a leaf's `features` say which corners, then which edges, it stands for.
const LEAF_EDGES = 56u;
const LEAF_FACE = 64u;
// Of a closed piece, and wound outwards.
const LEAF_CLOSED = 128u;
// Closed, but facing a cavity or the inside of another piece, so that it is no way out.
const LEAF_HIDDEN = 256u;
const LEAF_SURFACE_SHIFT = 9u;

// A triangle in the tree. Each vertex and edge belongs to one leaf, so no pair is found twice.
struct Leaf {
    points: vec3u,
    features: u32,
}

// A node's box at the substep's start and end, as floats mapped to integers of the same order.
struct BvhNode {
    low: vec3i,
    // The last round of the safety net that queued this leaf.
    queued: u32,
    high: vec3i,
    end_low: vec3i,
    end_high: vec3i,
}

// A spring with friction between the weighted sums of up to four points.
struct Contact {
    points: vec4u,
    weights: array<f32, 4>,
    // Each point's next link: a contact times four, plus the point's place in it.
    next: array<u32, 4>,
    // Zero for a constraint's tie, which is as stiff in every direction, and has no friction.
    normal: vec3f,
    // Both stiffnesses are times h², as they stand in the matrix.
    normal_stiffness: f32,
    // On the points with positive weights, if they move as predicted.
    impulse: vec3f,
    sliding_stiffness: f32,
    // Its share of the current product.
    push: vec3f,
    // Orders each point's contacts the same way in every run.
    key: u32,
    // The first side's predicted travel, relative to the second's.
    displacement: vec3f,
    other_surface: u32,
    cloth: u32,
    // How many of the points are on its first side; 0 if it leads out of any tangle that they are in.
    first_side: u32,
    // A bit for each point that is touched on its back.
    backs: u32,
    // Its claim to its points' normal forces, which limit its friction.
    claim: f32,
}

const SDF_PLANE = 0u;
// `sizes` are half extents, which may be zero, and it is grown by `radius`.
const SDF_BOX = 1u;
const SDF_ELLIPSOID = 2u;
// A ring of radius `sizes.x`, grown by `radius`.
const SDF_TORUS = 3u;
// A cylinder or hyperboloid: its waist, half length and flare.
const SDF_COLUMN = 4u;
const SDF_MESH = 5u;

struct Sdf {
    sizes: vec3f,
    radius: f32,
    kind: u32,
}

struct Collider {
    motion: RigidMotion,
    sdf: Sdf,
    // Static and kinetic; negative takes the fabric's.
    friction: vec2f,
    // A soft one's pressure and depth, or zero.
    softness: vec2f,
    layers: u32,
    mask: u32,
    // Where `impulses` sums what it is given, or NONE.
    reaction_slot: u32,
}
