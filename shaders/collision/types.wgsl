// The records of collision detection and response. Their Rust twins are in src/compute/layout.rs.

//#import common/types

const SURFACE_SELF_COLLIDES = 1u;
// A mesh with closed pieces, which have an inside.
const SURFACE_CLOSED = 2u;
// A shape with a signed distance function (SDF). The SDF stops cloth vertices; the shape's leaves stop edges and faces.
const SURFACE_ANALYTIC = 4u;
const SURFACE_SOFT = 8u;
const SURFACE_PLANE = 16u;
// A refined cloth's vertices collide with a collider, and its edges and faces with that collider's inset proxy.
const SURFACE_REFINED = 32u;
const SURFACE_PROXY = 64u;
const SURFACE_HAS_PROXY = 128u;
// A closed mesh that deforms, and so may sink into itself.
const SURFACE_SELF_PINCHES = 256u;
// A cloth in a world where `collision/pinch` runs.
const SURFACE_MAY_BE_PINCHED = 512u;
// A collider that has not moved since its points were posed and its boxes fitted.
const SURFACE_FITTED = 1024u;
// A mesh that has a simplified copy, as in `collision/level_of_detail`.
const SURFACE_SIMPLIFIED = 16384u;
// A cloth whose friction of zero overrides a collider's: a garment, while it slides into place as it is sewn.
const SURFACE_FRICTIONLESS = 2048u;
// A collider that is a free rigid body.
const SURFACE_BODY = 4096u;
// The surface of a body's entry of `cloths`. It shares the body's leaves, and its `body` is the body's own surface.
const SURFACE_BODY_ROWS = 8192u;

// A cloth or a collider. Cloths come first, by slot.
struct Surface {
    // In whole metres. The surface's points are relative to this origin.
    origin: vec3f,
    step_size: f32,
    // A plane's normal and offset at the substep's end.
    plane: vec4f,
    // A collider's rotation over the substep, as axis times angle.
    rotation: vec3f,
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
    // How far the surface's boxes reach past its points.
    margin: f32,
    // The stiffest membrane modulus, in N/m.
    modulus: f32,
    // Set for a cloth that sleeps, or a collider that does not move.
    is_still: u32,
    // A rigid body's entries of `bodies` and `cloths`, its first row, and the end of its points.
    body: u32,
    body_cloth: u32,
    body_row: u32,
    point_end: u32,
}

// The point is held at its skinning target.
const POINT_ATTACHED = 1u;
// The triangles round the point stay apart from each other in this substep.
const POINT_FLAT = 2u;
// In a world with bodies: a pin, a constraint or an analytic shape holds the point.
const POINT_CONSTRAINED = 4u;

// A vertex of a cloth or a collider. A cloth's has its particle's index, and the colliders' follow.
struct Point {
    start: vec3f,
    // Zero for a pinned vertex or a kinematic collider's. A rigid body's points have that of the whole body.
    inverse_mass: f32,
    // The path over the substep: first as predicted, then as solved and corrected.
    displacement: vec3f,
    surface: u32,
    // The displacement from before the point joined an impact zone.
    own_displacement: vec3f,
    // The key of the point's impact zone, or NONE.
    zone: u32,
    rest: vec3f,
    area: f32,
    side_state: mat2x4f,
    // The range of `incident_leaves` that lists the leaves with this point as a corner.
    first_incident: u32,
    incident_end: u32,
    untangle_direction: f32,
    crossing_time: f32,
    // The neighbour that leads away from the cloth's nearest border.
    inward_neighbour: u32,
    mass_area: f32,
    // The POINT_ bits.
    flags: u32,
    // The particle's, until `collision/pinch` finds the next.
    pinch_support: u32,
}

// A collider's vertex in its own frame.
struct ColliderVertex {
    // The position at the start of this frame's substeps; `after` is that at their end.
    before: vec3f,
    // The host's index of this vertex.
    source: u32,
    after: vec3f,
    interpolated: vec3f,
}

// The low bits of a leaf's `features` say which of its three corners, which edges, and whether the face belong to it.
const LEAF_EDGES = 56u;
const LEAF_FACE = 64u;
// The face is part of a closed piece, and wound outwards.
const LEAF_CLOSED = 128u;
// The face is closed, but looks on a cavity or the inside of another piece, so it is no exit.
const LEAF_HIDDEN = 256u;
const LEAF_SURFACE_SHIFT = 9u;

// A triangle in the BVH. Each vertex and edge belongs to one leaf, so no pair is found twice.
struct Leaf {
    points: vec3u,
    features: u32,
}

// A node's box at the substep's start and end, as floats mapped to integers of the same order.
struct BvhNode {
    low: vec3i,
    // The last round of CCD that queued this leaf.
    queued: u32,
    high: vec3i,
    end_low: vec3i,
    end_high: vec3i,
}

// Until `generate_contacts` has run, an entry of `contacts` is a candidate: `points` holds two leaves and a bit. Bits under
// this stand for an edge that pierces a face, and the others for a vertex-face or edge-edge pair.
const EDGE_CANDIDATES = 6u;

// Marks a bent edge's contact, as its third point. `collision/response/bent_edge_terms` says what else it holds.
const BENT_EDGE = NONE - 1u;

// A penalty spring with friction between the weighted sums of up to four points.
struct Contact {
    points: vec4u,
    weights: array<f32, 4>,
    // Each point's next link: a contact's index times four, plus the point's slot in that contact.
    next: array<u32, 4>,
    // Zero for a vertex pair constraint, which is equally stiff in every direction, and has no friction.
    normal: vec3f,
    // Both stiffnesses are times h², as they stand in the matrix.
    normal_stiffness: f32,
    // The impulse on the points with positive weights, if they move as predicted.
    impulse: vec3f,
    tangent_stiffness: f32,
    // The contact's term in the current sparse matrix-vector product.
    product: vec3f,
    // Orders each point's contacts the same way in every run.
    key: u32,
    // The first primitive's predicted displacement, relative to the second's.
    displacement: vec3f,
    other_surface: u32,
    // NONE in an empty entry.
    cloth: u32,
    // How many of the points make the first primitive; 0 if the contact helps untangling, and so is never suspended.
    first_count: u32,
    // A bit for each point that is touched on its back.
    back_mask: u32,
    // The contact's weight in dividing its points' normal forces, which limit its friction.
    load_share: f32,
}

const SDF_PLANE = 0u;
// `sizes` are half extents, which may be zero, and the box is grown by `radius`.
const SDF_BOX = 1u;
const SDF_ELLIPSOID = 2u;
// A ring of radius `sizes.x`, grown by `radius`.
const SDF_TORUS = 3u;
// A cylinder or hyperboloid: `sizes` are its waist, half length and flare.
const SDF_COLUMN = 4u;
const SDF_MESH = 5u;

struct Sdf {
    sizes: vec3f,
    radius: f32,
    kind: u32,
    // A rigid body's shape is no constraint on cloth, since cloth moves it in turn.
    is_body: u32,
}

struct Collider {
    motion: RigidMotion,
    sdf: Sdf,
    // The static and kinetic coefficients; negative takes the fabric's.
    friction: vec2f,
    // A soft collider's pressure and depth, or zero.
    softness: vec2f,
    layers: u32,
    mask: u32,
    // The collider's entry in `reaction_impulses`, or NONE.
    reaction_slot: u32,
    // The radius of the collider's bounding sphere. Pinched cloth rests on the larger collider.
    size: f32,
}

// An edge of a refined cloth, which virtual particles may bend round a collider.
struct BentEdge {
    // Its ends, and the third corner of a triangle that runs along it.
    vertices: vec3u,
    rest_length: f32,
    // The directions in which the bent edge leaves its ends, at the substep's start.
    first_tangent: vec3f,
    path_length: f32,
    second_tangent: vec3f,
    // The factor on the rest length that the edge's triangles see.
    rest_scale: f32,
    // The collider's displacement under the virtual particles, and its surface. That is NONE while the edge is straight.
    surface_displacement: vec3f,
    surface: u32,
    // Its one or two entries of `bent_triangles`, and the stiffness that each gives it, in N/m.
    triangles: vec2u,
    stiffness: vec2f,
}

// A triangle of a refined cloth. Edge k runs from its corner k to the next.
struct BentTriangle {
    // Its entries of `corners`, and of `bent_edges`.
    corners: vec3u,
    // The fraction of its stiffness that the membrane keeps. The edges carry the rest.
    membrane_share: f32,
    edges: vec3u,
    // The collider that it is folded over, or NONE.
    surface: u32,
    // The rest gradients of the shape functions of corners 1 and 2.
    gradients: mat2x2f,
}

// A cloth vertex that is pinned to a rigid body. Its place in the body's frame is its particle's `pin_offset`.
struct BodyPin {
    vertex: u32,
    cloth: u32,
    // The body's entries of `bodies` and `cloths`.
    body: u32,
    body_cloth: u32,
    // One over the number of the body's pinned vertices.
    share: f32,
    // Whether the vertex has yet to note its place.
    is_new: u32,
}
