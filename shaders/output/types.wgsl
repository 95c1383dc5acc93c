// Records of the output kernels.

//#import common/types

// Where a rope's normals are to be found.
struct Rope {
    cloth: u32,
}

// Where one of the input's vertices comes from.
struct OutputVertex {
    offset: vec3f,
    // NONE for a vertex of no face, which stays at `offset`.
    source: u32,
    corner: u32,
    handedness: f32,
}

// Where a render mesh's vertex rides on a cloth's published triangle. Vectors are in that place's frame.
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

// A vertex of a refined surface.
struct RefinedVertex {
    corners: vec3u,
    cloth: u32,
    mesh: VertexRange,
    index: u32,
    // To its neighbours, as a share of the triangle's edges.
    spacing: f32,
}

struct QueryResult {
    first: vec3f,
    vertex: u32,
    second: vec3f,
    cloth: u32,
}
