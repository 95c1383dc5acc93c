// Self-collision culling by curvature (Volino and Magnenat-Thalmann 1994), on each vertex's one-ring. Where the ring's
// triangles project onto a plane without overlap for the whole substep, any two of their primitives that share no point
// stay at least the smallest projected altitude apart. The broad phase then skips those triangles' pairs.

//#import collision/types
//#import common/math
//#import common/types

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> rows: array<Row>;
@group(0) @binding(2) var<storage> corners: array<Corner>;
@group(0) @binding(3) var<storage, read_write> points: array<Point>;

// The normal of the polygon of a vertex's neighbours, which the vertex itself closes at a border.
fn ring_normal(ring: vec2u, centre: vec3f, is_open: bool) -> vec3f {
    let first = points[corners[ring.x].neighbour].start - centre;
    var spoke = first;
    var sum = vec3f();
    for (var corner = ring.x + 1u; corner < ring.y; corner++) {
        let next = points[corners[corner].neighbour].start - centre;
        sum += cross(spoke, next);
        spoke = next;
    }
    return unit(sum + select(cross(spoke, first), vec3f(), is_open));
}

// A spoke at the substep's start and end, projected along `normal`. `own` is the vertex's start and displacement.
fn projected_spoke(corner: u32, own: mat2x3f, normal: vec3f) -> mat2x3f {
    let neighbour = corners[corner].neighbour;
    let start = points[neighbour].start - own[0];
    let end = start + (points[neighbour].displacement - own[1]);
    return mat2x3f(start - normal * dot(normal, start), end - normal * dot(normal, end));
}

fn max_squared_length(edge: mat2x3f) -> f32 {
    return max(dot(edge[0], edge[0]), dot(edge[1], edge[1]));
}

// Twice the area is quadratic in time, so its three Bernstein coefficients bound it.
fn keeps_altitude(spoke: mat2x3f, next: mat2x3f, normal: vec3f, altitude: f32) -> bool {
    let turned = mat2x3f(cross(normal, spoke[0]), cross(normal, spoke[1]));
    let middle = 0.5 * (dot(turned[0], next[1]) + dot(turned[1], next[0]));
    let area = min(min(dot(turned[0], next[0]), dot(turned[1], next[1])), middle);
    let base = max(max(max_squared_length(spoke), max_squared_length(next)), max_squared_length(next - spoke));
    return area > altitude * sqrt(base);
}

// How far a spoke is to the left of the ring's first, at the substep's start and end.
fn sides_of(spoke: mat2x3f, first: mat2x3f, normal: vec3f) -> vec2f {
    return vec2f(dot(cross(first[0], spoke[0]), normal), dot(cross(first[1], spoke[1]), normal));
}

fn is_flat(point: u32, distance: f32) -> bool {
    let ring = vec2u(rows[point].first_corner, rows[point].corner_end);
    let own = mat2x3f(points[point].start, points[point].displacement);
    let is_open = all(corners[ring.y - 1u].gradient == vec2f());
    let normal = ring_normal(ring, own[0], is_open);
    let first = projected_spoke(ring.x, own, normal);
    var spoke = first;
    var sides = vec2f();
    var is_apart = true;
    for (var corner = ring.x + 1u; corner < ring.y && is_apart; corner++) {
        let next = projected_spoke(corner, own, normal);
        let next_sides = sides_of(next, first, normal);
        let winds_twice = any((sides < vec2f()) & (next_sides >= vec2f()));
        // A corner with no triangle, before the last, parts two fans that meet at this vertex.
        is_apart = any(corners[corner - 1u].gradient != vec2f()) && !winds_twice
            && keeps_altitude(spoke, next, normal, distance);
        spoke = next;
        sides = next_sides;
    }
    if is_open {
        // The two border edges must leave a right angle open.
        let is_ahead = vec2f(dot(spoke[0], first[0]), dot(spoke[1], first[1])) > vec2f();
        return is_apart && !any((sides < vec2f()) & is_ahead);
    }
    return is_apart && keeps_altitude(spoke, first, normal, distance);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let cloth = points[id.x].surface;
    if cloth != NONE && (surfaces[cloth].flags & SURFACE_SELF_COLLIDES) != 0u
        && is_flat(id.x, 2.0 * surfaces[cloth].margin)
    {
        points[id.x].flags |= POINT_FLAT;
    }
}
