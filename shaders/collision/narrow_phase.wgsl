// The vertex-face and edge-edge pairs between two leaves, and how near each comes along its path.

//#import collision/bvh/leaf
//#import collision/bvh/traverse
//#import collision/closest_points
//#import collision/filter
//#import collision/types
//#import common/math
//#import common/types
//#import common/uniforms

// A pair that starts nearer than this has no side to be kept on, in metres.
const TOUCHING = 1e-6;
const MOST_ADVANCES = 48u;
const OWN_CORNERS = 7u;

// What a cloth needs to know of a surface that it is near.
struct Partner {
    surface: u32,
    // The bits of `pairs_between` that count; none if the two do not meet.
    pairs: u32,
    shift: vec3f,
    flags: u32,
    radius: f32,
    // The gap that the two rest at, and the distance within which their boxes overlap.
    rest: f32,
    margin: f32,
}

fn partner_of(cloth: u32, surface: u32) -> Partner {
    let flags = surfaces[surface].flags;
    let radius = surfaces[surface].radius;
    var meets = layers_meet(cloth, surface) && (flags & SURFACE_SOFT) == 0u;
    if surface == cloth {
        meets = (flags & SURFACE_SELF_COLLIDES) != 0u;
    }
    var pairs = select(NONE, 0u, (flags & SURFACE_PROXY) != 0u);
    if (surfaces[cloth].flags & SURFACE_REFINED) != 0u {
        pairs = select(NONE, OWN_CORNERS, (flags & SURFACE_HAS_PROXY) != 0u);
    }
    // Vertices rest on an analytic shape first. Edges touch only where they cut a corner or a curve.
    let share = select(1.0, select(0.9, 0.5, radius > 0.0), (flags & SURFACE_ANALYTIC) != 0u);
    return Partner(
        surface,
        select(0u, pairs, meets),
        surfaces[surface].origin - surfaces[cloth].origin,
        flags,
        radius,
        share * (surfaces[cloth].clearance + surfaces[surface].clearance),
        surfaces[cloth].margin + surfaces[surface].margin,
    );
}

// As `next_leaf`, but past the surfaces that the cloth does not meet. `partner` follows the leaf.
fn next_leaf_met(walk: ptr<function, Walk>, query: BvhNode, cloth: u32, partner: ptr<function, Partner>) -> u32 {
    var found = NONE;
    loop {
        found = next_leaf(walk, query);
        if found == NONE {
            break;
        }
        let surface = leaves[found].features >> LEAF_SURFACE_SHIFT;
        if surface != (*partner).surface {
            *partner = partner_of(cloth, surface);
        }
        if (*partner).pairs != 0u {
            break;
        }
        *walk = walk_over(surfaces[surface].leaf_end, substep.leaf_count);
    }
    return found;
}

fn bits_of(flags: vec3<bool>) -> u32 {
    return u32(flags.x) | (u32(flags.y) << 1u) | (u32(flags.z) << 2u);
}

// Bit 3i + j: corner i of `a` is corner j of `b`.
fn shared_corners(a: vec3u, b: vec3u) -> u32 {
    return bits_of(a.xxx == b) | (bits_of(a.yyy == b) << 3u) | (bits_of(a.zzz == b) << 6u);
}

// Three bits for a's corners against b's face, three for the reverse, and nine for edges.
fn pairs_between(a: Leaf, b: Leaf) -> u32 {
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

// The bits of `pairs_between` whose sides stay `distance` apart along the line between the faces' middles.
// It costs less than one pair's nearest points, and clears most pairs of neighbours.
fn pairs_apart(a: Face, b: Face, distance: f32) -> u32 {
    let axis = unit((a.start - b.start) * vec3f(1.0));
    let base = mat3x3f(a.start[0], a.start[0], a.start[0]);
    let of_a = axis * (a.start - base) - distance;
    let of_b = axis * (b.start - base);
    return pairs_above(of_a, of_b) & pairs_above(of_a + axis * a.displacement, of_b + axis * b.displacement);
}

fn pairs_above(a: vec3f, b: vec3f) -> u32 {
    let a_edges = min(a, a.yzx);
    let b_edges = max(b, b.yzx);
    let corners = bits_of(a >= vec3f(max(b_edges.x, b.z))) | (bits_of(vec3f(min(a_edges.x, a.z)) >= b) << 3u);
    return corners | (bits_of(a_edges.xxx >= b_edges) << 6u) | (bits_of(a_edges.yyy >= b_edges) << 9u) | (bits_of(a_edges.zzz >= b_edges) << 12u);
}

// Positions and travels are relative to the first point's.
struct Pair {
    points: vec4u,
    first_side: u32,
    start: mat4x3f,
    displacement: mat4x3f,
}

fn column(m: mat3x3f, index: u32) -> vec3f {
    return select(select(m[0], m[1], index == 1u), m[2], index == 2u);
}

// Selects, since indexing by a variable would send the faces to memory.
fn arrange(a: mat3x3f, b: mat3x3f, i: vec2u, j: vec2u, bit: u32) -> mat4x3f {
    let first = select(column(a, i.x), column(b, j.x), bit >= 3u && bit < 6u);
    let is_edges = bit >= 6u;
    return mat4x3f(
        vec3f(),
        select(select(a[0], b[0], bit < 3u), column(a, i.y), is_edges) - first,
        select(select(a[1], b[1], bit < 3u), column(b, j.x), is_edges) - first,
        select(select(a[2], b[2], bit < 3u), column(b, j.y), is_edges) - first,
    );
}

// The pair that a bit of `pairs_between` stands for.
fn pair_at(a: Face, b: Face, bit: u32) -> Pair {
    // Both are a third of a number under 16.
    let third = (bit * 11u) >> 5u;
    let corner = vec2u(select(bit, third - 2u, bit >= 6u), bit - 3u * third);
    let next = select(corner + 1u, vec2u(), corner == vec2u(2u));
    let i = vec2u(corner.x, next.x);
    let j = vec2u(corner.y, next.y);
    let of_a = select(select(a.points.xx, a.points.yy, i == vec2u(1u)), a.points.zz, i == vec2u(2u));
    let of_b = select(select(b.points.xx, b.points.yy, j == vec2u(1u)), b.points.zz, j == vec2u(2u));
    let four = select(select(vec4u(of_b.x, a.points), vec4u(of_a.x, b.points), bit < 3u), vec4u(of_a, of_b), bit >= 6u);
    return Pair(four, select(1u, 2u, bit >= 6u), arrange(a.start, b.start, i, j, bit), arrange(a.displacement, b.displacement, i, j, bit));
}

// How far each point of the first side is beyond each of the second, along an axis.
fn separations(x: mat4x3f, first_side: u32, axis: vec3f) -> vec4f {
    let h = axis * x;
    return select(h.xxyy - h.zwzw, h.xxxx - h.yzww, first_side == 1u);
}

fn least_of(v: vec4f) -> f32 {
    return min(min(v.x, v.y), min(v.z, v.w));
}

// The gap that a pair must never come within. One that is already near may come a little nearer.
fn least_gap(rest: f32, start_gap: f32) -> f32 {
    return min(LEAST_SHARE * rest, 0.7 * start_gap);
}

struct Approach {
    // Where it comes within the distance, or else at its end.
    nearest: Nearest,
    hits: bool,
}

// Conservative advancement. Separations along a fixed axis are linear in time, and the distance
// is never less than the least of them, so no step can pass an impact. If it has not got to the
// end in MOST_ADVANCES steps, it counts as a hit.
fn approach(pair: Pair, at_start: Nearest, distance: f32, margin: f32) -> Approach {
    var near = at_start;
    var time = 0.0;
    for (var advance = 0u; advance < MOST_ADVANCES && time < 1.0; advance++) {
        let now = separations(pair.start + pair.displacement * time, pair.first_side, near.normal) - distance;
        let closing = -separations(pair.displacement, pair.first_side, near.normal);
        time = min(1.0, time + least_of(select(vec4f(2.0), max(now, vec4f()) / closing, closing > vec4f(1e-20))));
        if time < 1.0 && least_of(now) < margin {
            break;
        }
        near = nearest(pair.start + pair.displacement * time, pair.first_side);
    }
    return Approach(near, time < 1.0);
}

fn inverse_masses(four: vec4u) -> vec4f {
    return vec4f(points[four.x].inverse_mass, points[four.y].inverse_mass, points[four.z].inverse_mass, points[four.w].inverse_mass);
}

// The inverse of the mass that a push between the nearest points meets. It has a floor, or a
// pinned corner would lever its free neighbour far away.
fn mobility(weights: vec4f, inverse: vec4f) -> f32 {
    return max(dot(weights * weights, inverse), -0.05 * least_of(-inverse * abs(sign(weights))));
}
