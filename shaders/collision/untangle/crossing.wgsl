// Finds the edges of two triangles that pierce the other's face.

//#import collision/bvh/leaf
//#import collision/closest_points
//#import collision/intersection_flags
//#import collision/narrow_phase
//#import collision/types
//#import common/types
//#import common/uniforms
//#import tuning/collision
// Expects from the kernel: points.

// Where the edge from a corner meets a triangle's plane.
struct Crossing {
    edge: vec3f,
    // The edge's length along the triangle's normal.
    rise: f32,
    along: f32,
    bary: vec3f,
}

fn edge_crossing(edges: Triangle, triangle: Triangle, corner: u32) -> Crossing {
    let normal = triangle_normal(triangle.start);
    let offset = column(edges.start, corner) - triangle.start[0];
    let edge = column(edges.start, (corner + 1u) % 3u) - column(edges.start, corner);
    let rise = dot(normal, edge);
    let along = saturate(-dot(normal, offset) / rise);
    let bary = barycentric(
        offset + along * edge,
        triangle.start[1] - triangle.start[0],
        triangle.start[2] - triangle.start[0],
    );
    return Crossing(edge, rise, along, bary);
}

// A bit for each edge of `edges` whose ends are on opposite sides of `triangle`, and are not among its corners.
fn straddling_edges(edges: Triangle, triangle: Triangle) -> u32 {
    let normal = cross(triangle.start[1] - triangle.start[0], triangle.start[2] - triangle.start[0]);
    let above = normal * (edges.start - mat3x3f(triangle.start[0], triangle.start[0], triangle.start[0])) > vec3f();
    let apart = (edges.points != triangle.points.xxx) & (edges.points != triangle.points.yyy)
        & (edges.points != triangle.points.zzz);
    return bits_of((above != above.yzx) & apart & apart.yzx);
}

// Artists tuck a garment's attached edge into the body, and a collider passes through pinched cloth, so the triangles
// there must cross it. Such a crossing is not untangled: only those points are let through, and the others keep their
// contact.
fn is_intended_crossing(own: vec3u, other_surface: u32) -> bool {
    var is_intended = false;
    for (var corner = 0u; corner < not_unrolled(3u); corner++) {
        let point = own[corner];
        let is_attached = (points[point].flags & POINT_ATTACHED) != 0u;
        if is_attached || lets_pass(points[point].pinch_support, other_surface - substep.cloth_count) {
            flag_intersecting(point, other_surface);
            is_intended = true;
        }
    }
    return is_intended;
}

// Three bits for a's edges that may pierce b, and three for the reverse.
fn candidate_edges(a: Triangle, b: Triangle) -> u32 {
    let of_a = straddling_edges(a, b);
    let of_b = straddling_edges(b, a);
    // Triangles that intersect each straddle the other, unless they share a corner and the edge is opposite that
    // corner.
    let straddle = (b.features & LEAF_FACE) != 0u && of_a != 0u && of_b != 0u;
    return select(0u, of_a | (of_b << 3u), straddle || shared_corners(a.points, b.points) != 0u);
}

// For a bit of `candidate_edges`: the triangle that has the edge, and the other.
fn piercing_and_pierced(a: Triangle, b: Triangle, bit: u32) -> array<Triangle, 2> {
    if bit < 3u {
        return array(a, b);
    }
    return array(b, a);
}

fn pierces(edges: Triangle, triangle: Triangle, corner: u32) -> bool {
    let crossing = edge_crossing(edges, triangle, corner);
    return !(abs(crossing.rise) < MIN_SEPARATION || any(crossing.bary < vec3f()));
}

// For an edge that `pierces` the triangle.
fn needs_untangling(edges: Triangle, triangle: Triangle, corner: u32) -> bool {
    let body = max(edges.surface, triangle.surface);
    let ends = vec3u(edges.points[corner], vec2u(edges.points[(corner + 1u) % 3u]));
    return body < substep.cloth_count || !is_intended_crossing(select(ends, triangle.points, edges.surface == body), body);
}
