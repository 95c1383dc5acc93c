// Expands the BVH around points that move after the solve, and queues their leaves for continuous collision detection
// (CCD). Growing boxes with atomics is cheaper than a second refit.

//#import collision/bvh/leaf
//#import collision/bvh/nodes
//#import collision/counters
//#import collision/types
//#import tuning/collision
// Expects from the kernel: bvh_nodes, counters, incident_leaves, points, surfaces.

// The size of a BvhNode in words, and the offsets of its fields.
const NODE_WORDS = 16u;
const NODE_QUEUED = 3u;
const NODE_HIGH = 4u;
const NODE_END_LOW = 8u;
const NODE_END_HIGH = 12u;

fn load_corner(first: u32) -> vec3i {
    return vec3i(atomicLoad(&bvh_nodes[first]), atomicLoad(&bvh_nodes[first + 1u]), atomicLoad(&bvh_nodes[first + 2u]));
}

fn load_bvh_node(node: u32) -> BvhNode {
    let first = NODE_WORDS * node;
    return BvhNode(
        load_corner(first),
        0u,
        load_corner(first + NODE_HIGH),
        load_corner(first + NODE_END_LOW),
        load_corner(first + NODE_END_HIGH),
    );
}

// The thread that expands a node goes on to its parent, so a node that is already large enough ends the climb.
fn expand_ancestors(leaf: u32, corners: array<vec3i, 2>) {
    for (var level = 0u; level == 0u || level_size(level - 1u) > 1u; level++) {
        let first = NODE_WORDS * bvh_index(level, leaf >> (2u * level));
        if all(load_corner(first + NODE_END_LOW) <= corners[0])
            && all(load_corner(first + NODE_END_HIGH) >= corners[1])
        {
            break;
        }
        for (var axis = 0u; axis < not_unrolled(3u); axis++) {
            atomicMin(&bvh_nodes[first + NODE_END_LOW + axis], corners[0][axis]);
            atomicMax(&bvh_nodes[first + NODE_END_HIGH + axis], corners[1][axis]);
        }
    }
}

fn queue_leaf(leaf: u32, corners: array<vec3i, 2>, round: u32) {
    expand_ancestors(leaf, corners);
    if atomicExchange(&bvh_nodes[NODE_WORDS * leaf + NODE_QUEUED], i32(round)) != i32(round) {
        counters.queue[atomicAdd(&counters.counts[queue_count(2u * round - 1u)], 1u)] = leaf;
    }
}

// Queues a rigid body's leaf, and expands its box to hold its new end.
fn queue_body_leaf(index: u32, leaf: Leaf, round: u32) {
    let triangle = load_triangle(leaf, vec3f());
    let end = triangle.start + triangle.displacement;
    let node = triangle_node(surfaces[triangle.surface].origin, end, end, surfaces[triangle.surface].margin);
    queue_leaf(index, array(node.end_low, node.end_high), round);
}

// Queues the leaves around a point for a round of CCD, and expands their boxes to hold the point's new end.
fn queue_incident_leaves(point: u32, round: u32) {
    let cloth = points[point].surface;
    let end = points[point].start + points[point].displacement;
    let corners = bvh_box(surfaces[cloth].origin, end, end, CCD_GAP_FRACTION * surfaces[cloth].clearance);
    for (var incident = points[point].first_incident; incident < points[point].incident_end; incident++) {
        queue_leaf(incident_leaves[incident], corners, round);
    }
}
