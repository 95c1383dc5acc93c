// Continuous collision detection (CCD) of one leaf against the whole BVH. The test reads no contact list, so it holds
// even when that list overflows.
//
// In the first rounds a pair that would cross is pushed apart, conserving its momentum. After that its four points join
// one impact zone, and move rigidly with the zone's root. Points that move rigidly cannot cross, and a point's zone key
// only ever falls, so the rounds come to an end.

//#import collision/bvh/expand
//#import collision/bvh/leaf
//#import collision/bvh/nodes
//#import collision/bvh/traverse
//#import collision/ccd/candidate_leaves
//#import collision/ccd/conservative_advancement
//#import collision/closest_points
//#import collision/counters
//#import collision/narrow_phase
//#import collision/level_of_detail
//#import collision/point_atomics
//#import collision/response/effective_mass
//#import collision/surface_pair
//#import collision/intersection_flags
//#import common/tile
//#import common/types
//#import common/uniforms
//#import tuning/collision
// Expects from the kernel: bvh_nodes, counters, leaves, point_atomics, points, surfaces.

// A zone key has a rank above the root's point index. The ranks below FIXED_RANKS are for immovable points.
const ZONE_POINT_BITS = 24u;
const FIXED_RANKS = 64u;

// The lowest key becomes a zone's root: first an immovable point, then the slowest, so that merging takes energy away.
fn zone_key(point: u32) -> u32 {
    if points[point].inverse_mass == 0.0 {
        // Colliders rank by their order, which a snapshot keeps, and not by where their points lie in the buffer.
        let order = min(max(points[point].surface + 1u, substep.cloth_count) - substep.cloth_count, FIXED_RANKS - 1u);
        return (order << ZONE_POINT_BITS) | point;
    }
    // Speeds rank on a logarithmic scale that fits the key's eight high bits.
    let speed = FIXED_RANKS
        + u32(min(ZONE_RANKS_PER_OCTAVE * log2(ZONE_RANK_SCALE * length(points[point].own_displacement) + 1.0), 190.0));
    return min(points[point].zone, (speed << ZONE_POINT_BITS) | point);
}

fn queue_point(point: u32, round: u32) {
    if atomicExchange(&point_atomics[atomic_index(point, ATOMIC_QUEUED)], round) != round {
        counters.queue[substep.cloth_leaves + atomicAdd(&counters.counts[queue_count(2u * round)], 1u)] = point;
    }
}

// Adds a repulsion that separates a pair to `distance`. Returns whether any point can move.
fn push_apart(pair: PrimitivePair, inverse: vec4f, closest: ClosestPoints, distance: f32, min_push: f32, round: u32) -> bool {
    let push = max(distance - dot(closest.normal, (pair.start + pair.displacement) * closest.weights), min_push);
    let moves = closest.weights * inverse * (push / max(effective_inverse_mass(closest.weights, inverse), 1e-30));
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        if moves[slot] != 0.0 {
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
            atomicMin(&point_atomics[atomic_index(indices[slot], ATOMIC_ZONE)], zone);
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
        || is_pinched_pair(pair.points, surface_pair.surface)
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

fn test_leaf(index: u32, round: u32) {
    let own_leaf = leaves[index];
    var own = load_triangle(own_leaf, vec3f());
    let min_gap = CCD_GAP_FRACTION * surfaces[own.surface].clearance;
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
