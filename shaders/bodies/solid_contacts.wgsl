// The contacts of a body with colliders and with other bodies. `bodies/couple` adds their friction.

//#import bodies/load_share
//#import collision/bvh/leaf
//#import collision/ccd/conservative_advancement
//#import collision/closest_points
//#import collision/ghost_normal
//#import collision/intersection_flags
//#import collision/narrow_phase
//#import collision/plane_path
//#import collision/proximity
//#import collision/response/contact_list
//#import collision/response/penalty
//#import collision/surface_pair
//#import collision/types
//#import collision/untangle/crossing
//#import common/uniforms
//#import tuning/bodies
//#import tuning/collision
// Expects from the kernel: contacts, counters, point_atomics, points, surfaces.

// m/h² for the relative motion of a body and what it touches.
fn pair_inertia(own: u32, other: u32) -> f32 {
    let inverse_mass = points[surfaces[own].first_point].inverse_mass + points[surfaces[other].first_point].inverse_mass;
    return 1.0 / (inverse_mass * surfaces[own].step_size * surfaces[own].step_size);
}

fn last_solid_load(surface: u32) -> f32 {
    return select(1e30, points[surfaces[surface].body_row].side_state[0].w, is_body(surface));
}

// `geometry` has the points, weights, normal and displacement. `gaps` are along its normal, at the start and as predicted.
fn solid_contact(geometry: Contact, own: u32, other: u32, rest_gap: f32, gaps: vec2f, start_gap: f32) -> Contact {
    let depth = rest_gap - gaps.y;
    if depth <= 0.0 {
        return no_contact();
    }
    let start_depth = min(rest_gap - gaps.x, max(rest_gap - start_gap, min(depth, MAX_INHERITED_DEPTH * rest_gap)));
    let inertia = pair_inertia(own, other);
    let max_load = MAX_LOAD_GROWTH * min(last_solid_load(own), last_solid_load(other));
    let law = PenaltyLaw(BODY_MIN_STIFFNESS * inertia, BODY_MAX_STIFFNESS * inertia, inertia, max_load, false);
    let penalty = exponential_penalty(law, rest_gap, start_depth, depth);
    var contact = geometry;
    contact.cloth = surfaces[own].body_cloth;
    contact.other_surface = other;
    // The law's stiffness is in proportion to its force.
    contact.load_share = penalty.stiffness * rest_gap;
    return with_penalty(contact, penalty);
}

// How far the surface of a round shape slides by its leaves, where it faces along `outwards`.
fn surface_spin(surface: u32, outwards: vec3f) -> vec3f {
    return cross(surfaces[surface].rotation, surfaces[surface].radius * outwards);
}

fn plane_contact(point: u32, plane: u32) -> Contact {
    let own = points[point].surface;
    let path = path_over_plane(point, plane);
    let normal = surfaces[plane].plane.xyz;
    let geometry = one_point_contact(point, plane, normal, path.displacement + surface_spin(own, -normal), 0u);
    return solid_contact(geometry, own, plane, surfaces[own].clearance, path.gaps, path.gaps.x);
}

// `bit` is the pair's, as in `candidate_pairs`.
fn solid_pair_contact(own: Triangle, other: Triangle, surface_pair: SurfacePair, bit: u32) -> Contact {
    let pair = primitive_pair(own, other, bit);
    let own_is_first = bit < 3u || bit >= 6u;
    let both = mat2x3f(triangle_normal(own.start), triangle_normal(other.start));
    let normals = mat2x3f(select(both[1], both[0], own_is_first), select(both[0], both[1], own_is_first));
    var closest = closest_points(pair.start, pair.first_count);
    let distances = path_distances(pair, closest.normal);
    let start_gap = distances.x - surface_pair.radius;
    let rest_gap = surface_pair.rest_gap;
    if distances.y - surface_pair.radius >= rest_gap || (distances.x < MIN_SEPARATION && pair.first_count == 2u) {
        return no_contact();
    }
    if distances.x < MIN_SEPARATION {
        // A vertex that lies exactly on a face leaves it outwards, or else so that the body rises.
        let is_closed = (select(own.features, other.features, own_is_first) & LEAF_CLOSED) != 0u;
        let is_rising = (dot(normals[1], substep.gravity) < 0.0) == own_is_first;
        closest.normal = select(-normals[1], normals[1], is_closed || is_rising);
    } else if start_gap >= MIN_SEPARATION {
        let min_gap = min(CONTACT_NORMAL_GAP_FRACTION * rest_gap, MIN_GAP_RETENTION * start_gap);
        let impact = conservative_advancement(pair, closest, surface_pair.radius + min_gap, ADVANCEMENT_TOLERANCE * min_gap);
        if !impact.hits && dot(impact.closest.normal, closest.normal) < 0.0 {
            return no_contact();
        }
        closest = impact.closest;
    }
    if parallel_edge_weight(pair) < 0.5 && surface_pair.radius == 0.0 {
        return no_contact();
    }
    var geometry = Contact();
    geometry.points = pair.points;
    geometry.weights = array(closest.weights.x, closest.weights.y, closest.weights.z, closest.weights.w);
    geometry.normal = select(surface_normal(closest, pair.first_count, normals), closest.normal, surface_pair.radius > 0.0);
    geometry.first_count = pair.first_count;
    let displacement = pair.displacement * closest.weights;
    geometry.displacement = displacement - surface_spin(own.surface, closest.normal) - surface_spin(other.surface, closest.normal);
    let gap = dot(closest.normal, pair.start * closest.weights) - surface_pair.radius;
    let gaps = vec2f(gap, gap + dot(closest.normal, displacement));
    return solid_contact(geometry, own.surface, other.surface, rest_gap, gaps, start_gap);
}

// Draws an edge that pierces a solid's face back out of it. `bit` is the edge's, as in `candidate_edges`.
fn piercing_contact(own: Triangle, other: Triangle, bit: u32) -> Contact {
    let both = piercing_and_pierced(own, other, bit);
    let corner = bit % 3u;
    let crossing = edge_crossing(both[0], both[1], corner);
    if abs(crossing.rise) < MIN_SEPARATION || any(crossing.bary < vec3f()) {
        return no_contact();
    }
    flag_intersecting(surfaces[own.surface].body_row, other.surface);
    // The nearer end of the edge is taken to be the one that has sunk in. An edge that leads far into a solid shows no way out.
    let is_start_nearer = crossing.along < 0.5;
    let normal = triangle_normal(both[1].start) * select(-1.0, 1.0, (crossing.rise > 0.0) == is_start_nearer);
    if (both[1].features & LEAF_CLOSED) != 0u && (crossing.rise > 0.0) != is_start_nearer {
        return no_contact();
    }
    // An edge that is nearer the face's border than it is deep, as one of a floor is, leaves sooner past that border.
    let depth = abs(crossing.rise) * min(crossing.along, 1.0 - crossing.along);
    let x = both[1].start;
    let sides = vec3f(distance(x[1], x[2]), distance(x[2], x[0]), distance(x[0], x[1]));
    if any(crossing.bary * length(cross(x[1] - x[0], x[2] - x[0])) < depth * sides) {
        return no_contact();
    }
    let end = select((corner + 1u) % 3u, corner, is_start_nearer);
    var contact = Contact();
    contact.points = vec4u(both[0].points[end], both[1].points);
    contact.weights = array(1.0, -crossing.bary.x, -crossing.bary.y, -crossing.bary.z);
    contact.normal = normal;
    contact.displacement = column(both[0].displacement, end) - both[1].displacement * crossing.bary;
    contact.cloth = surfaces[own.surface].body_cloth;
    contact.other_surface = other.surface;
    // It bears all of the load, since the other contacts of the two are suspended.
    contact.load_share = 1e20;
    // The speed falls with the depth, so that the body does not jump.
    let speed = min(RECOVERY_RATE * (depth + surfaces[own.surface].clearance), MIN_RECOVERY_SPEED);
    let missing = speed * substep.duration - dot(normal, contact.displacement);
    let stiffness = RECOVERY_STIFFNESS * pair_inertia(own.surface, other.surface);
    return with_penalty(contact, Penalty(stiffness * missing, stiffness));
}

fn append_solid_contact(found: Contact, leaf: u32, own: u32) {
    if found.cloth == NONE {
        return;
    }
    var contact = found;
    contact.key = leaf;
    for (var side = 0u; side < not_unrolled(2u); side++) {
        let surface = select(own, contact.other_surface, side == 1u);
        if is_body(surface) {
            let row = surfaces[surface].body_row;
            atomicAdd(&point_atomics[atomic_index(row, ATOMIC_LOAD_SHARES)], solid_load_share(contact.load_share, row));
        }
    }
    append_contact(contact);
}
