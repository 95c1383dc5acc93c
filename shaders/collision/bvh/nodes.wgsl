// The bounding volume hierarchy (BVH): one implicit 4-ary tree of axis-aligned boxes over the leaves of all surfaces.
// Node i of a level holds nodes 4i to 4i + 3 of the level below, so the tree needs no pointers, and a traversal needs
// no stack.

//#import collision/types
//#import common/uniforms
//#import tuning/collision

const MAX_I32 = 0x7fffffff;
const EMPTY_NODE = BvhNode(vec3i(MAX_I32), 0u, vec3i(-MAX_I32), vec3i(MAX_I32), vec3i(-MAX_I32));

// Where a node is in `bvh_nodes`. Level 0 is the leaves.
fn bvh_index(level: u32, index: u32) -> u32 {
    let capacity = substep.leaf_count + substep.leaf_count / 3u + 5u;
    return capacity - (capacity >> (2u * level)) + 2u * level + index;
}

fn level_size(level: u32) -> u32 {
    return ((substep.leaf_count - 1u) >> (2u * level)) + 1u;
}

// Maps floats to integers of the same order, because WGSL has no float atomics.
fn to_ordered_int(v: vec3f) -> vec3i {
    let bits = bitcast<vec3i>(v);
    return select(bits, bits ^ vec3i(MAX_I32), bits < vec3i());
}

// A box's low and high corner in the BVH's frame, grown by `padding` and by that frame's round-off.
fn bvh_box(origin: vec3f, low: vec3f, high: vec3f, padding: f32) -> array<vec3i, 2> {
    let offset = origin - substep.gust_origin;
    let margin = padding + BVH_ROUND_OFF * abs(offset);
    return array(to_ordered_int(offset + (low - margin)), to_ordered_int(offset + (high + margin)));
}

fn triangle_node(origin: vec3f, start: mat3x3f, end: mat3x3f, padding: f32) -> BvhNode {
    let before =
        bvh_box(origin, min(start[0], min(start[1], start[2])), max(start[0], max(start[1], start[2])), padding);
    let after = bvh_box(origin, min(end[0], min(end[1], end[2])), max(end[0], max(end[1], end[2])), padding);
    return BvhNode(before[0], 0u, before[1], after[0], after[1]);
}

fn merge_nodes(a: BvhNode, b: BvhNode) -> BvhNode {
    return BvhNode(min(a.low, b.low), 0u, max(a.high, b.high), min(a.end_low, b.end_low), max(a.end_high, b.end_high));
}
