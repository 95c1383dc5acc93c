// Untangles triangles that already intersect, by intersection contour minimisation (Volino and Magnenat-Thalmann 2006).
//
// Along a contour, one surface must move to the other's front, or to its back. Each edge that pierces a face votes for
// the direction that shortens the contour, or that leaves a solid. Points keep the result as their `untangle_direction`
// and pass it along the contour, so that the whole contour comes to agree.

//#import collision/bvh/leaf
//#import collision/narrow_phase
//#import collision/point_atomics
//#import collision/response/effective_mass
//#import collision/types
//#import collision/intersection_flags
//#import collision/untangle/crossing
//#import collision/untangle/pull_free
//#import collision/untangle/recovery_contact
//#import collision/untangle/smoothing_phase
//#import common/math
//#import common/types
//#import common/uniforms
//#import tuning/collision
// Expects from the kernel: point_atomics, points, surfaces.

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
    return dot(select(-directions, directions, is_back), vec4f(1.0)) >= 0.0
        && !(contact.cloth == contact.other_surface && is_smoothed(p.x));
}

// The age of the oldest intersection at a triangle's points, of those with a closed mesh or of the others.
fn intersection_age(triangle: Triangle, is_closed: bool) -> f32 {
    let p = triangle.points;
    let ages = select(-1.0, 1.0, is_closed)
        * vec3f(points[p.x].crossing_time, points[p.y].crossing_time, points[p.z].crossing_time);
    return max(max(ages.x, ages.y), max(ages.z, 0.0));
}

fn is_closed_mesh(triangle: Triangle) -> bool {
    return (triangle.features & LEAF_CLOSED) != 0u && (surfaces[triangle.surface].flags & SURFACE_CLOSED) != 0u;
}

// Flags a cloth triangle's points as intersecting `other`, and adds a vote to their untangling direction.
fn record_intersection(triangle: Triangle, other: Triangle, untangle_direction: f32, age: f32) {
    let crossing_time = bitcast<u32>(age) | select(0u, CLOSED_CROSSING, is_closed_mesh(other));
    for (var corner = 0u; corner < 3u && triangle.surface < substep.cloth_count; corner++) {
        let point = triangle.points[corner];
        flag_intersecting(point, other.surface);
        atomicMax(&point_atomics[atomic_index(point, ATOMIC_CROSSING_TIME)], crossing_time);
        atomicAdd(&point_atomics[atomic_index(point, ATOMIC_SUM)], bitcast<u32>(i32(untangle_direction * VOTE_STEPS)));
        atomicAdd(&point_atomics[atomic_index(point, ATOMIC_WEIGHT)], 1u);
    }
}

// Pulls the point at `along` on an edge through the face that the edge pierces. A contact has only four points, so
// against cloth that point must be one of the edge's ends.
fn untangling_contact(
    leaf: u32,
    edges: Triangle,
    ends: vec2u,
    along: f32,
    triangle: Triangle,
    bary: vec3f,
    direction: vec3f,
    age: f32,
) -> Contact {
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
    if inverse <= 0.0 {
        return no_contact();
    }
    if age > UNTANGLE_TIME_LIMIT && length(edges.displacement[0]) < MAX_HELD_CROSSING_SPEED * substep.duration {
        return holding_contact(contact);
    }
    if edges.surface == triangle.surface && is_smoothed(edges.points.x) {
        return no_contact();
    }
    let is_stiff = ((edges.features | triangle.features) & LEAF_CLOSED) != 0u;
    return recovery_contact(contact, inverse, MIN_RECOVERY_SPEED, is_stiff);
}

// Votes on the way out for an edge that pierces a face, and gives the contact that pulls the edge that way.
fn untangle_edge(leaf: u32, edges: Triangle, triangle: Triangle, corner: u32) -> Contact {
    let normal = triangle_normal(triangle.start);
    let crossing = edge_crossing(edges, triangle, corner);
    let edge = crossing.edge;
    let rise = crossing.rise;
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

    let is_closed = is_closed_mesh(edges) || is_closed_mesh(triangle);
    let age = max(intersection_age(edges, is_closed), intersection_age(triangle, is_closed)) + substep.duration;
    record_intersection(edges, triangle, untangle_direction, age);
    record_intersection(triangle, edges, -orientation * untangle_direction, age);

    var direction = normal * (orientation * select(-1.0, 1.0, untangle_direction >= 0.0));
    var pull_parameter = f32(dot(direction, edge) <= 0.0);
    if (triangle.features & LEAF_CLOSED) != 0u {
        // An edge that cuts through a solid is lifted off it sideways.
        pull_parameter = crossing.along;
        direction = unit(
            normal - edge * (rise / dot(edge, edge))
                + own_normal * select(-SOLID_SIDEWAYS_BIAS, SOLID_SIDEWAYS_BIAS, untangle_direction >= 0.0)
        );
    }
    let cloth_point = select(triangle.points.x, edges.points[corner], is_cloth.x != 0.0);
    if ((edges.features | triangle.features) & LEAF_HIDDEN) == 0u && all(pull_free_direction(cloth_point) == vec3f()) {
        let ends = vec2u(corner, (corner + 1u) % 3u);
        return untangling_contact(leaf, edges, ends, pull_parameter, triangle, crossing.bary, direction, age);
    }
    return no_contact();
}
