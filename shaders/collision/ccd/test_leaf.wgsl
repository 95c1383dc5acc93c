// The safety net's continuous test of one leaf against the whole tree. It reads no list of pairs,
// so it holds even when that list overflows.
//
// In the first rounds a pair that would cross is pushed apart, keeping its momentum. After that
// its four points all move rigidly with the one that ranks first. Points that move so cannot
// cross, and a point's leader only ever rises in rank, so the rounds come to an end.

//#import collision/bvh/expand
//#import collision/bvh/leaf
//#import collision/bvh/nodes
//#import collision/bvh/traverse
//#import collision/closest_points
//#import collision/counters
//#import collision/narrow_phase
//#import collision/point_atomics
//#import collision/types
//#import common/types
//#import common/uniforms

const PUSHING_ROUNDS = 16u;
// The share of its resting gap that a pushed pair is left at.
const PUSHED_SHARE = 0.25;
const WEIGHT_STEPS = 1024.0;
const LEADER_POINT_BITS = 24u;
const FIXED_RANKS = 64u;

// Lower leads: first what cannot be moved, then the slowest, so that following takes energy away.
fn leader_of(point: u32) -> u32 {
    if points[point].inverse_mass == 0.0 {
        // Colliders rank by their order, which a snapshot keeps, and not by where their points lie.
        let order = min(max(points[point].surface + 1u, substep.cloth_count) - substep.cloth_count, FIXED_RANKS - 1u);
        return (order << LEADER_POINT_BITS) | point;
    }
    let speed = FIXED_RANKS + u32(min(7.0 * log2(1e7 * length(points[point].own_displacement) + 1.0), 190.0));
    return min(points[point].leader, (speed << LEADER_POINT_BITS) | point);
}

fn queue_point(point: u32, round: u32) {
    if atomicExchange(&point_atomics[mark(point, MARK_QUEUED)], round) != round {
        counters.queue[substep.cloth_leaves + atomicAdd(&counters.counts[COUNT_QUEUED_POINTS], 1u)] = point;
    }
}

// Whether any point could be moved.
fn push_apart(pair: Pair, near: Nearest, distance: f32, least_push: f32, round: u32) -> bool {
    let inverse = inverse_masses(pair.points);
    let push = max(distance - dot(near.normal, (pair.start + pair.displacement) * near.weights), least_push);
    let moves = near.weights * inverse * (push / max(mobility(near.weights, inverse), 1e-30));
    for (var place = 0u; place < 4u; place++) {
        if moves[place] != 0.0 {
            let weight = ceil(abs(near.weights[place]) * WEIGHT_STEPS);
            add_to_mark(pair.points[place], MARK_SUM, near.normal * (moves[place] * weight * (LENGTH_STEPS / WEIGHT_STEPS)));
            atomicAdd(&point_atomics[mark(pair.points[place], MARK_WEIGHT)], u32(weight));
            queue_point(pair.points[place], round);
        }
    }
    return any(moves != vec4f());
}

fn follow_one_leader(four: vec4u, round: u32) -> bool {
    let leaders = vec4u(leader_of(four.x), leader_of(four.y), leader_of(four.z), leader_of(four.w));
    let leader = min(min(leaders.x, leaders.y), min(leaders.z, leaders.w));
    let is_merged = (leaders != vec4u(leader)) & (inverse_masses(four) > vec4f());
    for (var place = 0u; place < 4u; place++) {
        if is_merged[place] {
            atomicMin(&point_atomics[mark(four[place], MARK_LEADER)], leader);
            queue_point(four[place], round);
        }
    }
    return any(is_merged);
}

fn check_pair(pair: Pair, cloth: u32, partner: Partner, round: u32) {
    let near = nearest(pair.start, pair.first_side);
    let start_gap = least_of(separations(pair.start, pair.first_side, near.normal)) - partner.radius;
    let end_gap = least_of(separations(pair.start + pair.displacement, pair.first_side, near.normal)) - partner.radius;
    let least = least_gap(partner.rest, start_gap);
    if start_gap < TOUCHING || end_gap >= least {
        return;
    }
    let met = approach(pair, near, partner.radius + least, 0.2 * least);
    if !met.hits || is_exempt(pair.points, pair.first_side, cloth, partner.surface) {
        return;
    }
    var mended = false;
    if round <= PUSHING_ROUNDS {
        let gap = min(PUSHED_SHARE * partner.rest, 1.5 * start_gap);
        mended = push_apart(pair, met.nearest, partner.radius + gap, gap - least, round);
    } else {
        mended = follow_one_leader(pair.points, round);
    }
    if !mended {
        atomicStore(&counters.counts[COUNT_FORCED], 1u);
    }
}

fn check_leaf(index: u32, round: u32) {
    let own_leaf = leaves[index];
    let own = load_face(own_leaf, vec3f());
    let least = LEAST_SHARE * surfaces[own.surface].clearance;
    let query = triangle_bound(surfaces[own.surface].origin, own.start, own.start + own.displacement, least);
    var partner = partner_of(own.surface, own.surface);
    var walk = walk_over(0u, substep.leaf_count);
    loop {
        let found = next_leaf_met(&walk, query, own.surface, &partner);
        if found == NONE {
            break;
        }
        let leaf = leaves[found];
        var pairs = pairs_between(own_leaf, leaf) & partner.pairs;
        // Of two queued leaves, the earlier one checks their pairs.
        if pairs == 0u || (found <= index && atomicLoad(&bvh_nodes[BOUND_SIZE * found + BOUND_QUEUED]) == i32(round)) {
            continue;
        }
        let other = load_face(leaf, partner.shift);
        for (; pairs != 0u; pairs &= pairs - 1u) {
            check_pair(pair_at(own, other, countTrailingZeros(pairs)), own.surface, partner, round);
        }
    }
}
