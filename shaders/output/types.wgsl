// The records of the output kernels. Their Rust twins are in src/compute/layout.rs.

//#import common/types

// A cloth that is a rope, whose normals `rope_frames` writes.
struct Rope {
    cloth: u32,
}

// Maps a vertex of the input mesh to the particle that it was welded into.
struct OutputVertex {
    offset: vec3f,
    // NONE for a vertex of no face, which stays at `offset`.
    source: u32,
    corner: u32,
    handedness: f32,
}

// A render mesh's vertex, embedded in a cloth's output triangle. Vectors are in the local frame of `output/embed`.
struct EmbeddedVertex {
    corners: vec3u,
    cloth: u32,
    barycentric: vec3f,
    index: u32,
    offset: vec3f,
    normal: vec3f,
    tangent: vec4f,
    mesh: VertexRange,
}

// The most parts that a refined surface cuts an edge into.
const MAX_REFINEMENT = 16u;

// An edge of a cloth that has a refined surface.
struct RefinedEdge {
    // Among the cloth's output vertices.
    ends: vec2u,
    mesh: VertexRange,
    cloth: u32,
    parts: u32,
    // The refined vertex at the start of each part.
    indices: array<u32, MAX_REFINEMENT>,
}

// A vertex of a refined surface.
struct RefinedVertex {
    corners: vec3u,
    cloth: u32,
    // Its barycentric coordinates, in parts of an edge.
    weights: vec3u,
    index: u32,
    // For a vertex inside a triangle, and each corner k: where the line through it that keeps corner k's weight meets the
    // edges to the next corner and to the one before.
    next_sides: vec3u,
    @size(16) previous_sides: vec3u,
    mesh: VertexRange,
}

// One thread's part of the answer to a query. Each query kernel says what the fields hold.
struct QueryResult {
    first: vec3f,
    vertex: u32,
    second: vec3f,
    cloth: u32,
}

// A contact, as the host reads it.
struct ContactReport {
    position: vec3f,
    force: f32,
    normal: vec3f,
    // The vertex that reports it, by which the host sorts.
    vertex: u32,
    // The two surfaces.
    cloth: u32,
    other: u32,
}
