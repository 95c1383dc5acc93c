// Finds faces that already cross, and the way out for their points.
//
// Along a line of crossing, one surface must go to the other's front, or to its back. Each piercing
// votes for the way that shortens the line (Volino and Magnenat-Thalmann's gradient), or that leaves
// a solid. Points keep the sum as their `untangle_direction` and hand it along the line, so that the whole line
// comes to agree, and runs off like a zip.

//#import collision/bvh/leaf
//#import collision/closest_points
//#import collision/counters
//#import collision/narrow_phase
//#import collision/point_atomics
//#import collision/response/penalty
//#import collision/types
//#import collision/untangle/pull_free
//#import common/math
//#import common/uniforms

// A lean grows from one substep to the next, or a straight line, which no move shortens, would stay.
const LEAN_GROWTH = 1.04;
// A solid's faces always know the way out.
const SOLID_LEAN_GROWTH = 0.9;
const STRONGEST_LEAN = 100.0;

fn lean_of(face: Face) -> f32 {
    return (points[face.points.x].untangle_direction + points[face.points.y].untangle_direction + points[face.points.z].untangle_direction) / 3.0;
}

// Whether a contact pushes its points the way that they lean.
fn agrees_with_leans(contact: Contact) -> bool {
    let p = contact.points;
    let leans = vec4f(points[p.x].untangle_direction, points[p.y].untangle_direction, points[p.z].untangle_direction, points[p.w].untangle_direction);
    let backs = (vec4u(contact.backs) & vec4u(1u, 2u, 4u, 8u)) != vec4u();
    return dot(select(-leans, leans, backs), vec4f(1.0)) >= 0.0;
}

fn note_tangle(face: Face, other: Face, untangle_direction: f32) {
    let is_closed_mesh = (other.features & LEAF_CLOSED) != 0u && (surfaces[other.surface].flags & SURFACE_CLOSED) != 0u;
    let p = face.points;
    let crossing_time = max(points[p.x].crossing_time, max(points[p.y].crossing_time, points[p.z].crossing_time)) + substep.duration;
    for (var corner = 0u; corner < 3u && face.surface < substep.cloth_count; corner++) {
        let point = face.points[corner];
        mark_tangled(point, other.surface);
        atomicMax(&point_atomics[mark(point, MARK_SNAG_TIME)], select(0u, bitcast<u32>(crossing_time), is_closed_mesh));
        atomicAdd(&point_atomics[mark(point, MARK_SUM)], bitcast<u32>(i32(untangle_direction * VOTE_STEPS)));
        atomicAdd(&point_atomics[mark(point, MARK_WEIGHT)], 1u);
    }
}

// Draws the place `along` an edge through the face that it pierces. A contact has four points, so
// against cloth that must be one of its ends.
fn draw_through(leaf: u32, edges: Face, ends: vec2u, along: f32, face: Face, shares: vec3f, way: vec3f) {
    var weights = vec4f(1.0, -shares);
    var contact = Contact();
    contact.points = vec4u(edges.points[ends[u32(along)]], face.points);
    if face.surface >= substep.cloth_count {
        weights = vec4f(1.0 - along, along, 0.0, 0.0);
        contact.points = vec4u(edges.points[ends.x], edges.points[ends.y], face.points.xy);
    }
    contact.weights = array(weights.x, weights.y, weights.z, weights.w);
    contact.normal = way;
    contact.key = leaf;
    contact.displacement = mix(column(edges.displacement, ends.x), column(edges.displacement, ends.y), along) - face.displacement * shares;
    contact.cloth = min(edges.surface, face.surface);
    contact.other_surface = max(edges.surface, face.surface);
    let inverse = mobility(weights, inverse_masses(contact.points));
    if inverse > 0.0 {
        add_rescue(contact, inverse, SLOWEST_RESCUE, ((edges.features | face.features) & LEAF_CLOSED) != 0u);
    }
}

// The edges of `edges` whose ends are on opposite sides of `face`, and neither one of its corners.
fn straddling(edges: Face, face: Face) -> u32 {
    let normal = cross(face.start[1] - face.start[0], face.start[2] - face.start[0]);
    let above = normal * (edges.start - mat3x3f(face.start[0], face.start[0], face.start[0])) > vec3f();
    let apart = (edges.points != face.points.xxx) & (edges.points != face.points.yyy) & (edges.points != face.points.zzz);
    return bits_of((above != above.yzx) & apart & apart.yzx);
}

// Artists tuck a garment's held edge into the body. What joins it to the rest crosses the body for
// good, so that is no tangle: only the held points are let through, and the others keep their contact.
fn is_tucked_in(own: vec3u, other_surface: u32) -> bool {
    let is_attached = vec3u(points[own.x].is_attached, points[own.y].is_attached, points[own.z].is_attached) != vec3u();
    for (var corner = 0u; corner < 3u; corner++) {
        if is_attached[corner] {
            mark_tangled(own[corner], other_surface);
        }
    }
    return any(is_attached);
}

fn note_piercing(leaf: u32, edges: Face, face: Face, corner: u32) {
    let next = (corner + 1u) % 3u;
    let normal = face_normal(face.start);
    let offset = column(edges.start, corner) - face.start[0];
    let edge = column(edges.start, next) - column(edges.start, corner);
    let rise = dot(normal, edge);
    let along = saturate(-dot(normal, offset) / rise);
    let shares = barycentric(offset + along * edge, face.start[1] - face.start[0], face.start[2] - face.start[0]);
    if abs(rise) < TOUCHING || any(shares < vec3f()) {
        return;
    }
    let body = max(edges.surface, face.surface);
    let ends = vec3u(edges.points[corner], edges.points[next], edges.points[next]);
    if body >= substep.cloth_count && is_tucked_in(select(ends, face.points, edges.surface == body), body) {
        return;
    }
    let own_normal = face_normal(edges.start);
    var line = unit(cross(own_normal, normal));
    line *= sign(dot(line, cross(edge, own_normal)));
    let gradient = line - normal * clamp(dot(line, edge) / rise, -4.0, 4.0);
    let cosine = dot(own_normal, normal);
    let alike = select(-1.0, 1.0, cosine >= 0.0);

    // All in terms of `edges` moving along its own normal.
    let is_cloth = vec2f(vec2(edges.surface, face.surface) < vec2(substep.cloth_count));
    var vote = -dot(gradient, unit(own_normal + alike * normal));
    var growth = LEAN_GROWTH;
    if ((edges.features | face.features) & LEAF_CLOSED) != 0u {
        growth = SOLID_LEAN_GROWTH;
        vote = 4.0 * select(-abs(cosine), cosine, is_cloth.x != 0.0);
    }
    let untangle_direction = clamp(vote + growth * (lean_of(edges) - alike * lean_of(face)) / (is_cloth.x + is_cloth.y), -STRONGEST_LEAN, STRONGEST_LEAN);

    note_tangle(edges, face, untangle_direction);
    note_tangle(face, edges, -alike * untangle_direction);

    var way = normal * (alike * select(-1.0, 1.0, untangle_direction >= 0.0));
    var drawn = f32(dot(way, edge) <= 0.0);
    if (face.features & LEAF_CLOSED) != 0u {
        // An edge that cuts through a solid is lifted off it sideways.
        drawn = along;
        way = unit(normal - edge * (rise / dot(edge, edge)) + own_normal * select(-0.5, 0.5, untangle_direction >= 0.0));
    }
    let cloth_point = select(face.points.x, edges.points[corner], is_cloth.x != 0.0);
    if ((edges.features | face.features) & LEAF_HIDDEN) == 0u && all(unsnagging_way(cloth_point) == vec3f()) {
        draw_through(leaf, edges, vec2u(corner, next), drawn, face, shares, way);
    }
    atomicAdd(&counters.counts[COUNT_CROSSINGS], 1u);
}

fn note_crossings(leaf: u32, a: Face, b: Face) {
    let of_a = straddling(a, b);
    let of_b = straddling(b, a);
    var edges = of_a | (of_b << 3u);
    // Faces that cross each straddle the other, unless they share a corner and the edge is opposite it.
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
        note_piercing(leaf, piercing, pierced, bit % 3u);
    }
}
