// Contact generation: the penalty contact of a vertex-face or edge-edge pair that is predicted to come within its rest gap.

//#import collision/bvh/leaf
//#import collision/ccd/conservative_advancement
//#import collision/closest_points
//#import collision/ghost_normal
//#import collision/narrow_phase
//#import collision/point_atomics
//#import collision/proximity
//#import collision/response/body_penalty
//#import collision/response/contact_list
//#import collision/response/effective_mass
//#import collision/response/penalty
//#import collision/surface_pair
//#import collision/types
//#import collision/untangle/contour
//#import collision/untangle/pull_free
//#import common/math
//#import common/uniforms
//#import tuning/collision
// Expects from the kernel: point_atomics, points, surfaces.

// The normal for triangles that touch exactly: out of a solid, or else against gravity.
fn fallback_normal(own: Triangle, other: Triangle) -> vec3f {
    if (other.features & LEAF_CLOSED) != 0u {
        return triangle_normal(other.start);
    }
    let normal = triangle_normal(own.start);
    return select(normal, -normal, dot(normal, substep.gravity) > 0.0);
}

// `normals` are those of the first primitive's triangle and of the second's. `kind` holds the other leaf's
// LEAF_CLOSED and LEAF_HIDDEN bits.
fn penalty_contact(
    leaf: u32,
    cloth: u32,
    surface_pair: SurfacePair,
    pair: PrimitivePair,
    normals: mat2x3f,
    kind: u32,
    at_start: ClosestPoints,
    start_gap: f32,
) -> Contact {
    let rest_gap = resting_gap(pair, surface_pair, cloth);
    var closest = at_start;
    if start_gap >= MIN_SEPARATION {
        let min_gap = min(CONTACT_NORMAL_GAP_FRACTION * rest_gap, MIN_GAP_RETENTION * start_gap);
        let impact =
            conservative_advancement(pair, at_start, surface_pair.radius + min_gap, ADVANCEMENT_TOLERANCE * min_gap);
        closest = impact.closest;
        // The normal has flipped without an impact: the point went round the primitive, or through a neighbour of it.
        if !impact.hits && dot(closest.normal, at_start.normal) < 0.0 {
            return no_contact();
        }
    }
    let displacement = pair.displacement * closest.weights;
    let depth_along = rest_gap + surface_pair.radius - dot(closest.normal, pair.start * closest.weights);
    let depth = depth_along - dot(closest.normal, displacement);
    let inverse = effective_inverse_mass(closest.weights, inverse_masses(pair.points));
    let weight = parallel_edge_weight(pair);
    // The prediction leaves out gravity, so a slow contact allows for the fall. Otherwise it would let go and chatter.
    let falling = dot(closest.weights, sign(inverse_masses(pair.points)));
    let gravity_weight = max(f32(start_gap < rest_gap), -falling * dot(closest.normal, unit(substep.gravity)));
    let allowance = max(gravity_displacement(cloth) - GRAVITY_ALLOWANCE_FADE * length(displacement), 0.0);
    if depth + gravity_weight * allowance <= 0.0 || inverse <= 0.0 || weight <= 0.0 {
        return no_contact();
    }
    let crush = select(0u, CRUSHED_AT_START, start_gap < (1.0 - CRUSH_DEPTH) * rest_gap)
        | select(0u, CRUSHED_AS_PREDICTED, depth > CRUSH_DEPTH * rest_gap);
    for (var slot = 0u; slot < 4u && crush != 0u; slot++) {
        if pair.points[slot] < substep.cloth_points {
            atomicOr(&point_atomics[atomic_index(pair.points[slot], ATOMIC_CRUSH)], crush);
        }
    }
    // A point that slides from one triangle to the next keeps its depth.
    let start_depth = min(depth_along, max(rest_gap - start_gap, min(depth, MAX_INHERITED_DEPTH * rest_gap)));
    let step_size = surfaces[cloth].step_size;
    let modulus = max(surfaces[cloth].modulus, surfaces[surface_pair.surface].modulus);
    var law = cloth_penalty_law(1.0 / (inverse * step_size * step_size), modulus);

    var contact = Contact();
    contact.points = pair.points;
    contact.weights = array(closest.weights.x, closest.weights.y, closest.weights.z, closest.weights.w);
    contact.normal = closest.normal;
    if surface_pair.surface < substep.cloth_count || (is_body(surface_pair.surface) && surface_pair.radius == 0.0) {
        contact.normal = surface_normal(closest, pair.first_count, normals);
    }
    contact.key = leaf;
    // A round shape's surface slides by as it spins, though its leaves stay put.
    contact.displacement = displacement
        - cross(surfaces[surface_pair.surface].rotation, surface_pair.radius * closest.normal);
    let first_points = (1u << pair.first_count) - 1u;
    let facing = closest.normal * normals;
    contact.back_mask = select(0u, first_points, facing.x > 0.0) | select(0u, 15u & ~first_points, facing.y < 0.0);
    contact.cloth = cloth;
    contact.other_surface = surface_pair.surface;
    contact.load_share = LOAD_SHARE_STEPS * weight * clamp(depth / rest_gap, MIN_LOAD_SHARE, 1.0);
    // The first primitive is the cloth's, unless it is a collider's point.
    let outwards = select(-facing.x, facing.y, pair.points.x < substep.cloth_points);
    let is_pulled_free = any(pull_free_direction(min(pair.points.x, pair.points.w)) != vec3f());
    let is_untangling = select(
        agrees_with_untangling(contact),
        outwards > MIN_OUTWARD_COSINE && kind == LEAF_CLOSED && !is_pulled_free,
        kind != 0u,
    );
    contact.first_count = select(pair.first_count, 0u, is_untangling);
    if is_body(surface_pair.surface) {
        law = body_penalty_law(law, pair.points, closest.weights, contact.back_mask, surface_pair.surface);
    }
    let penalty = exponential_penalty(law, rest_gap, start_depth, depth);
    return with_penalty(contact, Penalty(weight * penalty.force, weight * penalty.stiffness));
}

// `bit` is the pair's, as in `candidate_pairs`.
fn pair_contact(leaf: u32, own: Triangle, other: Triangle, surface_pair: SurfacePair, bit: u32) -> Contact {
    let pair = primitive_pair(own, other, bit);
    var closest = closest_points(pair.start, pair.first_count);
    let start_distance = path_distances(pair, closest.normal).x;
    let own_is_first = bit < 3u || bit >= 6u;
    if start_distance < MIN_SEPARATION {
        closest.normal = fallback_normal(own, other) * select(-1.0, 1.0, own_is_first);
    }
    let both = mat2x3f(triangle_normal(own.start), triangle_normal(other.start));
    let normals = mat2x3f(select(both[1], both[0], own_is_first), select(both[0], both[1], own_is_first));
    let kind = other.features & (LEAF_CLOSED | LEAF_HIDDEN);
    return penalty_contact(leaf, own.surface, surface_pair, pair, normals, kind, closest, start_distance - surface_pair.radius);
}
