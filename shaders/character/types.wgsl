// The records of skeletons, guides and the other ways in which cloth is worn. Their Rust twins are
// in src/solve/layout.rs.

// Joints and morph weights are entries of `stances`, where each has a value for these three moments.
const BEFORE = 0u;
const AFTER = 1u;
const SHOWN = 2u;

struct SkinnedPoint {
    position: vec3f,
    // The shape point that it moves, if it is a collider's.
    point: u32,
    // Each joint is three entries: the rows of its matrix.
    joints: vec4u,
    weights: vec4f,
    first_morph: u32,
    morph_end: u32,
}

struct MorphOffset {
    offset: vec3f,
    weight: u32,
}

// What keeps one vertex near its guide, and near its tether's anchor. A negative length is no limit.
struct Leash {
    skin: SkinnedPoint,
    // The normal, before skinning.
    front: vec3f,
    cloth: u32,
    // The guide in its owner's frame, at the three moments. `aim` writes them, and the normal.
    before: vec3f,
    vertex: u32,
    after: vec3f,
    // The pin whose frame is the owner's, or 0 if there is no guide.
    holder: u32,
    shown: vec3f,
    // The collider that it is bound to, with its first shape point; NONE if it is skinned.
    surface: u32,
    normal: vec3f,
    first_point: u32,
    max_distance: f32,
    backstop: f32,
    backstop_radius: f32,
    blend: f32,
    tether: u32,
    tether_length: f32,
}

// A vertex's place over a collider's triangle.
struct Binding {
    // Counted from the collider's first point.
    corners: vec3u,
    // 1 or -1 for the triangle's front or back; 0 until it is bound.
    side: f32,
    shares: vec3f,
    offset: vec3f,
}

// What acts on a whole cloth in this frame.
struct Drive {
    // Of its owner.
    motion: Motion,
    velocity: vec3f,
    // The share of the owner's acceleration that it is given, and so does not feel.
    carried_share: f32,
    spin: vec3f,
    // Per second.
    drag: f32,
    last_velocity: vec3f,
    // The share of its weight that is taken off.
    lift: f32,
    last_spin: vec3f,
    pressure: f32,
    // The share of its placed stretch that is still at rest, at the frame's start and end.
    unsewn: vec2f,
}

struct Jump {
    start: Placement,
    end: Placement,
    is_due: u32,
}

struct Inflated {
    vertex: u32,
    cloth: u32,
    outwards: f32,
}

// A corner of a cloth that is being sewn: its metric as placed, as xx, yy and xy, and its flat gradients.
struct Stitch {
    metric: vec3f,
    corner: u32,
    gradient: vec2f,
    next_gradient: vec2f,
    cloth: u32,
}
