// The records of skeletons, guides and the other ways in which cloth is worn. Their Rust twins are
// in src/solve/layout.rs.

//#import common/types

// Joints and morph weights are entries of `skeleton_poses`, where each has a value for these three moments.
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
struct MotionLimits {
    skin: SkinnedPoint,
    // The normal, before skinning.
    front: vec3f,
    cloth: u32,
    // The guide in its owner's frame, at the three moments. `aim` writes them, and the normal.
    before: vec3f,
    vertex: u32,
    after: vec3f,
    // The pin whose frame is the owner's, or 0 if there is no guide.
    pin_tag: u32,
    interpolated: vec3f,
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
struct SurfaceBinding {
    // Counted from the collider's first point.
    corners: vec3u,
    // 1 or -1 for the triangle's front or back; 0 until it is bound.
    side: f32,
    barycentric: vec3f,
    offset: vec3f,
}

struct Teleport {
    start: SplitPose,
    end: SplitPose,
    is_pending: u32,
}
