// The records of skinning, motion limits and teleports. Their Rust twins are in src/compute/layout.rs.

//#import common/types

// Each joint row and morph weight in `skeleton_poses` has a value for three instants: the start and the end of the
// frame's substeps, and the displayed time.
const BEFORE = 0u;
const AFTER = 1u;
const INTERPOLATED = 2u;

struct SkinnedPoint {
    position: vec3f,
    // For a collider's point, its index in `collider_vertices`.
    point: u32,
    // Each joint is three entries of `skeleton_poses`: the rows of its matrix.
    joints: vec4u,
    weights: vec4f,
    first_morph: u32,
    morph_end: u32,
}

struct MorphOffset {
    offset: vec3f,
    weight: u32,
}

// What keeps one vertex near its skinning target, and near its tether's anchor. A negative length is no limit.
struct MotionLimits {
    skin: SkinnedPoint,
    // The normal, before skinning.
    front: vec3f,
    cloth: u32,
    // The skinning target in the owner's frame, with `after` and `interpolated`. `skin_targets` writes them, and
    // `normal`.
    before: vec3f,
    vertex: u32,
    after: vec3f,
    // The pin whose frame is the owner's, or 0 if there is no skinning target.
    pin_tag: u32,
    interpolated: vec3f,
    // The collider that the target is bound to, whose vertices start at `first_point`; NONE if the target is skinned.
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

// A vertex's position over a collider's triangle.
struct SurfaceBinding {
    // Indices from the collider's first point.
    corners: vec3u,
    // 1 or -1 for the triangle's front or back; 0 until the vertex is bound.
    side: f32,
    barycentric: vec3f,
    offset: vec3f,
}

// A jump from one pose to another.
struct Teleport {
    start: SplitPose,
    end: SplitPose,
    is_pending: u32,
}
