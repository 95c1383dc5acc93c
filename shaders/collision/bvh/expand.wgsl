// After the solve the tree is not fitted again: boxes only grow, round the points that move.

//#import collision/bvh/nodes
//#import collision/counters
//#import collision/types

// The integers of a Bound, and where its fields start.
const BOUND_SIZE = 16u;
const BOUND_QUEUED = 3u;
const BOUND_HIGH = 4u;
const BOUND_END_LOW = 8u;
const BOUND_END_HIGH = 12u;

fn load_corner(first: u32) -> vec3i {
    return vec3i(atomicLoad(&bvh_nodes[first]), atomicLoad(&bvh_nodes[first + 1u]), atomicLoad(&bvh_nodes[first + 2u]));
}

fn load_bound(node: u32) -> BvhNode {
    let first = BOUND_SIZE * node;
    return BvhNode(load_corner(first), 0u, load_corner(first + BOUND_HIGH), load_corner(first + BOUND_END_LOW), load_corner(first + BOUND_END_HIGH));
}

// Whoever grows a node goes on to its parent, so a node that is large enough ends the climb.
fn grow_from(leaf: u32, corners: array<vec3i, 2>) {
    for (var level = 0u; level == 0u || nodes_on(level - 1u) > 1u; level++) {
        let first = BOUND_SIZE * tree_node(level, leaf >> (2u * level));
        if all(load_corner(first + BOUND_END_LOW) <= corners[0]) && all(load_corner(first + BOUND_END_HIGH) >= corners[1]) {
            break;
        }
        for (var axis = 0u; axis < 3u; axis++) {
            atomicMin(&bvh_nodes[first + BOUND_END_LOW + axis], corners[0][axis]);
            atomicMax(&bvh_nodes[first + BOUND_END_HIGH + axis], corners[1][axis]);
        }
    }
}

// Has the leaves round a point checked in that round, with the point's new end inside their boxes.
fn queue_star(point: u32, round: u32) {
    let cloth = points[point].surface;
    let end = points[point].start + points[point].displacement;
    let corners = tree_box(surfaces[cloth].origin, end, end, LEAST_SHARE * surfaces[cloth].clearance);
    for (var star = points[point].first_incident; star < points[point].incident_end; star++) {
        let leaf = incident_leaves[star];
        grow_from(leaf, corners);
        if atomicExchange(&bvh_nodes[BOUND_SIZE * leaf + BOUND_QUEUED], i32(round)) != i32(round) {
            counters.queue[atomicAdd(&counters.counts[COUNT_QUEUED_LEAVES], 1u)] = leaf;
        }
    }
}
