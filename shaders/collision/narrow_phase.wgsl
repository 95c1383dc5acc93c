// The narrow phase: the vertex-face and edge-edge pairs between two triangles, and their separation along an axis.

//#import collision/bvh/leaf
//#import collision/types
//#import common/math
//#import tuning/collision

fn bits_of(flags: vec3<bool>) -> u32 {
    return u32(flags.x) | (u32(flags.y) << 1u) | (u32(flags.z) << 2u);
}

// Bit 3i + j: corner i of `a` is corner j of `b`.
fn shared_corners(a: vec3u, b: vec3u) -> u32 {
    return bits_of(a.xxx == b) | (bits_of(a.yyy == b) << 3u) | (bits_of(a.zzz == b) << 6u);
}

// A mask of the pairs that two leaves own and that share no point: three bits for a's vertices against b's face, three
// for the reverse, and nine for edges against edges.
fn candidate_pairs(a: Leaf, b: Leaf) -> u32 {
    let same = shared_corners(a.points, b.points);
    let in_b = bits_of((vec3u(same) & vec3u(7u, 56u, 448u)) != vec3u());
    let in_a = same | (same >> 3u) | (same >> 6u);
    let by_row = (same | (same >> 3u) | (same << 6u)) & 511u;
    let joined_edges = by_row | ((by_row >> 1u) & 219u) | ((by_row << 2u) & 292u);
    let rows = ((a.features >> 3u) & 1u) | ((a.features >> 1u) & 8u) | ((a.features << 1u) & 64u);
    let edges = (rows * ((b.features >> 3u) & 7u)) & ~joined_edges;
    let corners = select(0u, a.features & 7u & ~in_b, (b.features & LEAF_FACE) != 0u);
    let others = select(0u, b.features & 7u & ~in_a, (a.features & LEAF_FACE) != 0u);
    return corners | (others << 3u) | (edges << 6u);
}

// A separating axis test: the bits of `candidate_pairs` whose primitives stay `distance` apart along the line between
// the triangles' centroids. It costs less than one pair's closest points, and clears most pairs of neighbours.
fn separated_pairs(a: Triangle, b: Triangle, distance: f32) -> u32 {
    let axis = unit((a.start - b.start) * vec3f(1.0));
    let base = mat3x3f(a.start[0], a.start[0], a.start[0]);
    let of_a = axis * (a.start - base) - distance;
    let of_b = axis * (b.start - base);
    return pairs_above(of_a, of_b) & pairs_above(of_a + axis * a.displacement, of_b + axis * b.displacement);
}

// The bits of `candidate_pairs` for which a's primitive is wholly above b's, given the heights of their corners.
fn pairs_above(a: vec3f, b: vec3f) -> u32 {
    let a_edges = min(a, a.yzx);
    let b_edges = max(b, b.yzx);
    let corners = bits_of(a >= vec3f(max(b_edges.x, b.z))) | (bits_of(vec3f(min(a_edges.x, a.z)) >= b) << 3u);
    return corners | (bits_of(a_edges.xxx >= b_edges) << 6u) | (bits_of(a_edges.yyy >= b_edges) << 9u)
        | (bits_of(a_edges.zzz >= b_edges) << 12u);
}

// A vertex and a face, or two edges. Positions and displacements are relative to the first point's.
struct PrimitivePair {
    points: vec4u,
    // How many of the points make the first primitive: 1 for vertex-face, 2 for edge-edge.
    first_count: u32,
    start: mat4x3f,
    displacement: mat4x3f,
}

fn column(m: mat3x3f, index: u32) -> vec3f {
    return select(select(m[0], m[1], index == 1u), m[2], index == 2u);
}

// Uses `select`, since indexing by a variable would move the triangles from registers to memory.
fn relative_points(a: mat3x3f, b: mat3x3f, i: vec2u, j: vec2u, bit: u32) -> mat4x3f {
    let first = select(column(a, i.x), column(b, j.x), bit >= 3u && bit < 6u);
    let is_edges = bit >= 6u;
    return mat4x3f(
        vec3f(),
        select(select(a[0], b[0], bit < 3u), column(a, i.y), is_edges) - first,
        select(select(a[1], b[1], bit < 3u), column(b, j.x), is_edges) - first,
        select(select(a[2], b[2], bit < 3u), column(b, j.y), is_edges) - first,
    );
}

// For a bit of `candidate_pairs`: the ends of an edge of a in xy, and of b in zw. A vertex is its edge's first end.
fn pair_corners(bit: u32) -> vec4u {
    // bit / 3, exact for a number under 16.
    let third = (bit * 11u) >> 5u;
    let corner = vec2u(select(bit, third - 2u, bit >= 6u), bit - 3u * third);
    let next = select(corner + 1u, vec2u(), corner == vec2u(2u));
    return vec4u(corner.x, next.x, corner.y, next.y);
}

fn pair_points(a: vec3u, b: vec3u, bit: u32) -> vec4u {
    let corners = pair_corners(bit);
    let ends = select(select(vec4u(a.xx, b.xx), vec4u(a.yy, b.yy), corners == vec4u(1u)), vec4u(a.zz, b.zz), corners == vec4u(2u));
    return select(select(vec4u(ends.z, a), vec4u(ends.x, b), bit < 3u), ends, bit >= 6u);
}

// The pair that a bit of `candidate_pairs` stands for.
fn primitive_pair(a: Triangle, b: Triangle, bit: u32) -> PrimitivePair {
    let i = pair_corners(bit).xy;
    let j = pair_corners(bit).zw;
    return PrimitivePair(
        pair_points(a.points, b.points, bit),
        select(1u, 2u, bit >= 6u),
        relative_points(a.start, b.start, i, j, bit),
        relative_points(a.displacement, b.displacement, i, j, bit),
    );
}

// How far each point of the first primitive is beyond each point of the second, along an axis.
fn separations(x: mat4x3f, first_count: u32, axis: vec3f) -> vec4f {
    let h = axis * x;
    return select(h.xxyy - h.zwzw, h.xxxx - h.yzww, first_count == 1u);
}

fn min_component(v: vec4f) -> f32 {
    return min(min(v.x, v.y), min(v.z, v.w));
}

// The gap that a pair must never come within. A pair that is already near may come a little nearer.
fn min_allowed_gap(rest_gap: f32, start_gap: f32) -> f32 {
    return min(CCD_GAP_FRACTION * rest_gap, MIN_GAP_RETENTION * start_gap);
}
