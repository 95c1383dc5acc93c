// Untangles triangles that already intersect, by intersection contour minimisation (Volino and Magnenat-Thalmann 2006).
//
// Along a contour, one surface must move to the other's front, or to its back. Each edge that pierces a face votes for
// the direction that shortens the contour, or that leaves a solid. Points keep the result as their `untangle_direction`
// and pass it along the contour, so that the whole contour comes to agree.

//#import collision/bvh/leaf
//#import collision/closest_points
//#import collision/counters
//#import collision/narrow_phase
//#import collision/point_atomics
//#import collision/response/effective_mass
//#import collision/types
//#import collision/intersection_flags
//#import collision/untangle/pull_free
//#import collision/untangle/recovery_contact
//#import common/math
//#import common/types
//#import common/uniforms
//#import tuning/collision
// Expects from the kernel: counters, point_atomics, points, surfaces.

fn mean_untangle_direction(triangle: Triangle) -> f32 {
    return (points[triangle.points.x].untangle_direction + points[triangle.points.y].untangle_direction
        + points[triangle.points.z].untangle_direction) / 3.0;
}

// Whether a contact pushes its points in their untangling direction.
fn agrees_with_untangling(contact: Contact) -> bool {
    let p = contact.points;
    let directions = vec4f(
        points[p.x].untangle_direction,
        points[p.y].untangle_direction,
        points[p.z].untangle_direction,
        points[p.w].untangle_direction,
    );
    let is_back = (vec4u(contact.back_mask) & vec4u(1u, 2u, 4u, 8u)) != vec4u();
    return dot(select(-directions, directions, is_back), vec4f(1.0)) >= 0.0;
}

// Flags a cloth triangle's points as intersecting `other`, and adds a vote to their untangling direction.
fn record_intersection(triangle: Triangle, other: Triangle, untangle_direction: f32) {
    let is_closed_mesh = (other.features & LEAF_CLOSED) != 0u && (surfaces[other.surface].flags & SURFACE_CLOSED) != 0u;
    let p = triangle.points;
    let crossing_time = max(points[p.x].crossing_time, max(points[p.y].crossing_time, points[p.z].crossing_time))
        + substep.duration;
    for (var corner = 0u; corner < 3u && triangle.surface < substep.cloth_count; corner++) {
        let point = triangle.points[corner];
        flag_intersecting(point, other.surface);
        atomicMax(
            &point_atomics[atomic_index(point, ATOMIC_CROSSING_TIME)],
            select(0u, bitcast<u32>(crossing_time), is_closed_mesh),
        );
        atomicAdd(&point_atomics[atomic_index(point, ATOMIC_SUM)], bitcast<u32>(i32(untangle_direction * VOTE_STEPS)));
        atomicAdd(&point_atomics[atomic_index(point, ATOMIC_WEIGHT)], 1u);
    }
}

// Pulls the point at `along` on an edge through the face that the edge pierces. A contact has only four points, so
// against cloth that point must be one of the edge's ends.
fn add_untangling_contact(
    leaf: u32,
    edges: Triangle,
    ends: vec2u,
    along: f32,
    triangle: Triangle,
    bary: vec3f,
    direction: vec3f,
) {
    var weights = vec4f(1.0, -bary);
    var contact = Contact();
    contact.points = vec4u(edges.points[ends[u32(along)]], triangle.points);
    if triangle.surface >= substep.cloth_count {
        weights = vec4f(1.0 - along, along, 0.0, 0.0);
        contact.points = vec4u(edges.points[ends.x], edges.points[ends.y], triangle.points.xy);
    }
    contact.weights = array(weights.x, weights.y, weights.z, weights.w);
    contact.normal = direction;
    contact.key = leaf;
    contact.displacement = mix(column(edges.displacement, ends.x), column(edges.displacement, ends.y), along)
        - triangle.displacement * bary;
    contact.cloth = min(edges.surface, triangle.surface);
    contact.other_surface = max(edges.surface, triangle.surface);
    let inverse = effective_inverse_mass(weights, inverse_masses(contact.points));
    if inverse > 0.0 {
        add_recovery_contact(
            contact,
            inverse,
            MIN_RECOVERY_SPEED,
            ((edges.features | triangle.features) & LEAF_CLOSED) != 0u,
        );
    }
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
    for (var corner = 0u; corner < 3u; corner++) {
        let point = own[corner];
        let is_attached = (points[point].flags & POINT_ATTACHED) != 0u;
        if is_attached || lets_pass(points[point].pinch_support, other_surface - substep.cloth_count) {
            flag_intersecting(point, other_surface);
            is_intended = true;
        }
    }
    return is_intended;
}

fn untangle_edge(leaf: u32, edges: Triangle, triangle: Triangle, corner: u32) {
    let next = (corner + 1u) % 3u;
    let normal = triangle_normal(triangle.start);
    let offset = column(edges.start, corner) - triangle.start[0];
    let edge = column(edges.start, next) - column(edges.start, corner);
    let rise = dot(normal, edge);
    let along = saturate(-dot(normal, offset) / rise);
    let bary = barycentric(
        offset + along * edge,
        triangle.start[1] - triangle.start[0],
        triangle.start[2] - triangle.start[0],
    );
    if abs(rise) < MIN_SEPARATION || any(bary < vec3f()) {
        return;
    }
    let body = max(edges.surface, triangle.surface);
    let ends = vec3u(edges.points[corner], edges.points[next], edges.points[next]);
    if body >= substep.cloth_count
        && is_intended_crossing(select(ends, triangle.points, edges.surface == body), body)
    {
        return;
    }
    let own_normal = triangle_normal(edges.start);
    var line = unit(cross(own_normal, normal));
    line *= sign(dot(line, cross(edge, own_normal)));
    let gradient = line - normal * clamp(dot(line, edge) / rise, -MAX_CONTOUR_SLOPE, MAX_CONTOUR_SLOPE);
    let cosine = dot(own_normal, normal);
    let orientation = select(-1.0, 1.0, cosine >= 0.0);

    // A positive vote moves `edges` along its own normal.
    let is_cloth = vec2f(vec2(edges.surface, triangle.surface) < vec2(substep.cloth_count));
    var vote = -dot(gradient, unit(own_normal + orientation * normal));
    var gain = UNTANGLE_GAIN;
    if ((edges.features | triangle.features) & LEAF_CLOSED) != 0u {
        gain = SOLID_UNTANGLE_GAIN;
        vote = SOLID_VOTE * select(-abs(cosine), cosine, is_cloth.x != 0.0);
    }
    let untangle_direction = clamp(
        vote + gain * (mean_untangle_direction(edges) - orientation * mean_untangle_direction(triangle))
            / (is_cloth.x + is_cloth.y),
        -MAX_UNTANGLE_DIRECTION,
        MAX_UNTANGLE_DIRECTION,
    );

    record_intersection(edges, triangle, untangle_direction);
    record_intersection(triangle, edges, -orientation * untangle_direction);

    var direction = normal * (orientation * select(-1.0, 1.0, untangle_direction >= 0.0));
    var pull_parameter = f32(dot(direction, edge) <= 0.0);
    if (triangle.features & LEAF_CLOSED) != 0u {
        // An edge that cuts through a solid is lifted off it sideways.
        pull_parameter = along;
        direction = unit(
            normal - edge * (rise / dot(edge, edge))
                + own_normal * select(-SOLID_SIDEWAYS_BIAS, SOLID_SIDEWAYS_BIAS, untangle_direction >= 0.0)
        );
    }
    let cloth_point = select(triangle.points.x, edges.points[corner], is_cloth.x != 0.0);
    if ((edges.features | triangle.features) & LEAF_HIDDEN) == 0u && all(pull_free_direction(cloth_point) == vec3f()) {
        add_untangling_contact(leaf, edges, vec2u(corner, next), pull_parameter, triangle, bary, direction);
    }
    atomicAdd(&counters.counts[COUNT_CROSSINGS], 1u);
}

fn untangle_triangles(leaf: u32, a: Triangle, b: Triangle) {
    let of_a = straddling_edges(a, b);
    let of_b = straddling_edges(b, a);
    var edges = of_a | (of_b << 3u);
    // Triangles that intersect each straddle the other, unless they share a corner and the edge is opposite that
    // corner.
    let are_joined = shared_corners(a.points, b.points) != 0u;
    if (b.features & LEAF_FACE) == 0u || of_a == 0u || (of_b == 0u && !are_joined) {
        edges = select(0u, edges, are_joined);
    }
    while edges != 0u {
        let bit = countTrailingZeros(edges);
        edges &= edges - 1u;
        var piercing = a;
        var pierced = b;
        if bit >= 3u {
            piercing = b;
            pierced = a;
        }
        untangle_edge(leaf, piercing, pierced, bit % 3u);
    }
}
