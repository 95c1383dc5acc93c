// The records of sewing. Their Rust twins are in src/compute/layout.rs.

// A corner of a cloth that is being sewn: its metric as placed, as xx, yy and xy, and its flat gradients.
struct SewnCorner {
    metric: vec3f,
    corner: u32,
    gradient: vec2f,
    next_gradient: vec2f,
    cloth: u32,
}

// Two vertices that a seam draws together, or a bend spring across a seam.
struct Stitch {
    vertices: vec2u,
    // From 0 between panels that face the same way, to 1 between a front and a back.
    opposition: f32,
    // For a bend spring, its length when the seam lies flat. Zero for a stitch.
    flat_length: f32,
}

// A vertex that is kept in a half-space, or has its weight, while its garment is sewn.
struct SewingSupport {
    // Where the vertex started, relative to `origin`.
    start: vec3f,
    vertex: u32,
    // In whole metres.
    origin: vec3f,
    cloth: u32,
    // The vertex is kept at least `offset` along this from its start. Zero if it is free.
    normal: vec3f,
    offset: f32,
    // The offset at the end of sewing.
    final_offset: f32,
    // 1 if the vertex has its weight.
    weight: f32,
}

// A vertex of the open panels, and the welded vertex that it becomes part of. The list is sorted by `welded`.
struct SeamWeld {
    open: u32,
    welded: u32,
}
