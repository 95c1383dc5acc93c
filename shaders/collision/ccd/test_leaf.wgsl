// Continuous collision detection (CCD) of one leaf against the whole BVH. The test reads no contact list, so it holds
// even when that list overflows.
//
// In the first rounds a pair that would cross is pushed apart, conserving its momentum. After that its four points join
// one impact zone, and move rigidly with the zone's root. Points that move rigidly cannot cross, and a point's zone key
// only ever falls, so the rounds come to an end.
//
// A rigid body is corrected as a whole, through the atomics of its first row: a push translates it, and it joins a zone with
// all its points.

//#import collision/bvh/expand
//#import collision/bvh/leaf
//#import collision/bvh/nodes
//#import collision/bvh/traverse
//#import collision/ccd/candidate_leaves
//#import collision/ccd/conservative_advancement
//#import collision/closest_points
//#import collision/counters
//#import collision/intersection_flags
//#import collision/narrow_phase
//#import collision/level_of_detail
//#import collision/plane_path
//#import collision/point_atomics
//#import collision/response/effective_mass
//#import collision/solid_intersection
//#import collision/surface_pair
//#import common/tile
//#import common/types
//#import common/uniforms
//#import tuning/bodies
//#import tuning/collision
// Expects from the kernel: bvh_nodes, counters, leaves, point_atomics, points, surfaces.

// A zone key has a rank above the root's point index. The ranks below BODY_RANK are for immovable points, and those
// from FIXED_RANKS on for cloth that can move.
const ZONE_POINT_BITS = 24u;
const FIXED_RANKS = 64u;
const BODY_RANK = FIXED_RANKS - 1u;

// Only for a point that can move.
fn is_body_point(point: u32) -> bool {
    return HAS_BODIES && point >= substep.cloth_points;
}

// The point whose atomics take the corrections of a point that can move.
fn corrected_point(point: u32) -> u32 {
    if is_body_point(point) {
        return surfaces[points[point].surface].body_row;
    }
    return point;
}

// The lowest key becomes a zone's root: first an immovable point, then a body, then the slowest, so that merging takes energy away.
fn zone_key(point: u32) -> u32 {
    if points[point].inverse_mass == 0.0 {
        // Colliders rank by their order, which a snapshot keeps, and not by where their points lie in the buffer.
        let order = min(max(points[point].surface + 1u, substep.cloth_count) - substep.cloth_count, BODY_RANK - 1u);
        return (order << ZONE_POINT_BITS) | point;
    }
    if is_body_point(point) {
        return min(points[corrected_point(point)].zone, (BODY_RANK << ZONE_POINT_BITS) | surfaces[points[point].surface].first_point);
    }
    // Speeds rank on a logarithmic scale that fits the key's eight high bits.
    let speed = FIXED_RANKS
        + u32(min(ZONE_RANKS_PER_OCTAVE * log2(ZONE_RANK_SCALE * length(points[point].own_displacement) + 1.0), 190.0));
    return min(points[point].zone, (speed << ZONE_POINT_BITS) | point);
}

fn queue_point(point: u32, round: u32) {
    if atomicExchange(&point_atomics[atomic_index(corrected_point(point), ATOMIC_QUEUED)], round) != round {
        counters.queue[first_queued_point() + atomicAdd(&counters.counts[queue_count(2u * round)], 1u)] = point;
    }
}

// `share` is the fraction of the repulsion that the body takes. Shares that sum to under 1 add up, which keeps momentum.
fn push_body(point: u32, translation: vec3f, share: f32, round: u32) {
    atomic_add_vector(corrected_point(point), ATOMIC_SUM, translation * LENGTH_STEPS);
    atomicAdd(&point_atomics[atomic_index(corrected_point(point), ATOMIC_WEIGHT)], u32(share * WEIGHT_STEPS));
    queue_point(point, round);
}

// The inverse masses by which a repulsion is divided. A body moves its whole primitive, which each point's inverse mass
// over its weight expresses. Round by round it counts as lighter, or it would never give way to cloth that has no room.
fn repulsion_inverse_masses(indices: vec4u, inverse: vec4f, weights: vec4f, round: u32) -> vec4f {
    let is_of_body = (indices >= vec4u(substep.cloth_points)) & (inverse > vec4f());
    if !HAS_BODIES || !any(is_of_body) {
        return inverse;
    }
    let lightest = -min_component(-select(inverse, vec4f(), is_of_body));
    let yielding = lightest * exp2(BODY_YIELD_OCTAVES * min(f32(round) - BODY_YIELD_ROUND, 0.0));
    return select(inverse, max(inverse, vec4f(yielding)) / max(abs(weights), vec4f(1e-6)), is_of_body);
}

// Adds a repulsion that separates a pair to `distance`. Returns whether any point can move.
fn push_apart(pair: PrimitivePair, inverse: vec4f, closest: ClosestPoints, distance: f32, min_push: f32, round: u32) -> bool {
    let push = max(distance - dot(closest.normal, (pair.start + pair.displacement) * closest.weights), min_push);
    var moves = closest.weights * inverse * (push / max(effective_inverse_mass(closest.weights, inverse), 1e-30));
    let has_body = HAS_BODIES && any((pair.points >= vec4u(substep.cloth_points)) & (inverse > vec4f()));
    if has_body {
        let scaled = closest.weights * repulsion_inverse_masses(pair.points, inverse, closest.weights, round);
        let least = MIN_INVERSE_MASS_FRACTION * -min_component(-abs(scaled));
        moves = scaled * (push / max(dot(closest.weights, scaled), least));
    }
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        if moves[slot] != 0.0 && is_body_point(pair.points[slot]) {
            let part = moves[slot] * abs(closest.weights[slot]);
            push_body(pair.points[slot], closest.normal * part, abs(part) / push, round);
        } else if moves[slot] != 0.0 {
            let weight = ceil(abs(closest.weights[slot]) * WEIGHT_STEPS);
            atomic_add_vector(
                pair.points[slot],
                ATOMIC_SUM,
                closest.normal * (moves[slot] * weight * (LENGTH_STEPS / WEIGHT_STEPS)),
            );
            atomicAdd(&point_atomics[atomic_index(pair.points[slot], ATOMIC_WEIGHT)], u32(weight));
            queue_point(pair.points[slot], round);
        }
    }
    return any(moves != vec4f());
}

// Puts four points in one impact zone. Returns whether any of them changed its zone.
fn merge_zones(indices: vec4u, inverse: vec4f, round: u32) -> bool {
    var zones = vec4u();
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        zones = vec4u(zones.yzw, zone_key(indices[slot]));
    }
    let zone = min(min(zones.x, zones.y), min(zones.z, zones.w));
    let is_merged = (zones != vec4u(zone)) & (inverse > vec4f());
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        if is_merged[slot] {
            atomicMin(&point_atomics[atomic_index(corrected_point(indices[slot]), ATOMIC_ZONE)], zone);
            queue_point(indices[slot], round);
        }
    }
    return any(is_merged);
}

fn test_pair(pair: PrimitivePair, cloth: u32, surface_pair: SurfacePair, round: u32) {
    let closest = closest_points(pair.start, pair.first_count);
    let start_gap = min_component(separations(pair.start, pair.first_count, closest.normal)) - surface_pair.radius;
    let end_gap = min_component(separations(pair.start + pair.displacement, pair.first_count, closest.normal))
        - surface_pair.radius;
    let min_gap = min_allowed_gap(surface_pair.rest_gap, start_gap);
    if start_gap < MIN_SEPARATION || end_gap >= min_gap {
        return;
    }
    let impact =
        conservative_advancement(pair, closest, surface_pair.radius + min_gap, ADVANCEMENT_TOLERANCE * min_gap);
    if !impact.hits || is_contact_suspended(pair.points, pair.first_count, cloth, surface_pair.surface)
        || is_pinched_pair(pair.points, max(cloth, surface_pair.surface))
        || (is_body(cloth) && surface_pair.surface >= substep.cloth_count && do_solids_intersect(cloth, surface_pair.surface))
    {
        return;
    }
    let inverse = inverse_masses(pair.points);
    var is_resolved = false;
    if round <= CCD_REPULSION_ROUNDS {
        let gap = min(CCD_REPULSION_GAP_FRACTION * surface_pair.rest_gap, CCD_MAX_GAP_GROWTH * start_gap);
        is_resolved = push_apart(pair, inverse, impact.closest, surface_pair.radius + gap, gap - min_gap, round);
    } else {
        is_resolved = merge_zones(pair.points, inverse, round);
    }
    if !is_resolved {
        atomicStore(&counters.counts[COUNT_FORCED], 1u);
    }
}

// As `primitive_pair`, but from memory, so that the triangles take no registers while a pair is tested.
fn load_pair(own: vec3u, other: vec3u, offset: vec3f, bit: u32) -> PrimitivePair {
    var pair = PrimitivePair(pair_points(own, other, bit), select(1u, 2u, bit >= 6u), mat4x3f(), mat4x3f());
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        let point = pair.points[slot];
        let start = points[point].start + select(offset, vec3f(), any(own == vec3u(point)));
        pair.start = mat4x3f(pair.start[1], pair.start[2], pair.start[3], start);
        pair.displacement = mat4x3f(pair.displacement[1], pair.displacement[2], pair.displacement[3], points[point].displacement);
    }
    pair.start -= mat4x3f(pair.start[0], pair.start[0], pair.start[0], pair.start[0]);
    pair.displacement -= mat4x3f(pair.displacement[0], pair.displacement[0], pair.displacement[0], pair.displacement[0]);
    return pair;
}

fn test_body_point(point: u32, plane: u32, round: u32) {
    let rest_gap = surfaces[points[point].surface].clearance;
    let gaps = path_over_plane(point, plane).gaps;
    // A point that starts under the plane may not sink further.
    if gaps.y >= select(min_allowed_gap(rest_gap, gaps.x), gaps.x - CCD_GAP_FRACTION * rest_gap, gaps.x < MIN_SEPARATION) {
        return;
    }
    if round <= CCD_REPULSION_ROUNDS {
        let gap = min(CCD_REPULSION_GAP_FRACTION * rest_gap, max(CCD_MAX_GAP_GROWTH * gaps.x, gaps.x));
        push_body(point, surfaces[plane].plane.xyz * (gap - gaps.y), 1.0, round);
    } else if !merge_zones(vec4u(point, vec3u(surfaces[plane].first_point)), vec4f(1.0, 0.0, 0.0, 0.0), round) {
        atomicStore(&counters.counts[COUNT_FORCED], 1u);
    }
}

fn test_leaf(index: u32, round: u32) {
    let own_leaf = leaves[index];
    var own = load_triangle(own_leaf, vec3f());
    var min_gap = CCD_GAP_FRACTION * surfaces[own.surface].clearance;
    if is_body(own.surface) {
        min_gap += surfaces[own.surface].radius;
        for (var plane = substep.cloth_count; plane < substep.cloth_count + substep.collider_count; plane++) {
            for (var corners = corners_over_plane(own_leaf, plane); corners != 0u; corners &= corners - 1u) {
                test_body_point(own_leaf.points[countTrailingZeros(corners)], plane, round);
            }
        }
    }
    let query = triangle_node(surfaces[own.surface].origin, own.start, own.start + own.displacement, min_gap);
    var surface_pair = SurfacePair();
    surface_pair.surface = NONE;
    var traversal = begin_traversal(0u, substep.leaf_count);
    loop {
        let found = next_candidate_leaf(&traversal, query, own.surface, &surface_pair);
        if found == NONE {
            break;
        }
        if (surface_pair.flags & SURFACE_SIMPLIFIED) != 0u {
            surface_pair = pair_at_leaf(pair_surfaces(own.surface, surface_pair.surface), found);
            if !is_on_shell(surface_pair) && !is_in_shell(own_leaf.points) {
                traversal = begin_traversal(surfaces[surface_pair.surface].leaf_end, substep.leaf_count);
                continue;
            }
        }
        let leaf = leaves[found];
        var pairs = candidate_pairs(own_leaf, leaf) & surface_pair.pairs;
        // Of two queued leaves, the earlier one tests their pairs.
        if pairs == 0u || (found <= index && atomicLoad(&bvh_nodes[NODE_WORDS * found + NODE_QUEUED]) == i32(round)) {
            continue;
        }
        // A GPU loads the triangle again, to save the registers that would keep it.
        if THREAD_VERTICES == 1u {
            own = load_triangle(own_leaf, vec3f());
        }
        let other = load_triangle(leaf, surface_pair.origin_offset);
        let min_distance = surface_pair.radius + CCD_GAP_FRACTION * surface_pair.rest_gap;
        pairs &= ~separated_pairs(own, other, min_distance);
        for (; pairs != 0u; pairs &= pairs - 1u) {
            let pair = load_pair(own.points, leaf.points, surface_pair.origin_offset, countTrailingZeros(pairs));
            test_pair(pair, own.surface, surface_pair, round);
        }
    }
}
