// One tree of boxes over the leaves of all surfaces. Node i of a level holds nodes 4i to 4i + 3
// of the level below, so it needs no pointers, and a walk needs no stack.

//#import collision/types
//#import common/uniforms

const LARGEST = 0x7fffffff;
const EMPTY_BOUND = BvhNode(vec3i(LARGEST), 0u, vec3i(-LARGEST), vec3i(LARGEST), vec3i(-LARGEST));

fn tree_node(level: u32, index: u32) -> u32 {
    let room = substep.leaf_count + substep.leaf_count / 3u + 5u;
    return room - (room >> (2u * level)) + 2u * level + index;
}

fn nodes_on(level: u32) -> u32 {
    return ((substep.leaf_count - 1u) >> (2u * level)) + 1u;
}

// Integers, because there are no float atomics.
fn ordered(v: vec3f) -> vec3i {
    let bits = bitcast<vec3i>(v);
    return select(bits, bits ^ vec3i(LARGEST), bits < vec3i());
}

// The low and the high corner in the tree's frame, grown by `reach` and by that frame's round-off.
fn tree_box(origin: vec3f, low: vec3f, high: vec3f, reach: f32) -> array<vec3i, 2> {
    let shift = origin - substep.gust_origin;
    let margin = reach + 3e-7 * abs(shift);
    return array(ordered(shift + (low - margin)), ordered(shift + (high + margin)));
}

fn triangle_bound(origin: vec3f, start: mat3x3f, end: mat3x3f, reach: f32) -> BvhNode {
    let before = tree_box(origin, min(start[0], min(start[1], start[2])), max(start[0], max(start[1], start[2])), reach);
    let after = tree_box(origin, min(end[0], min(end[1], end[2])), max(end[0], max(end[1], end[2])), reach);
    return BvhNode(before[0], 0u, before[1], after[0], after[1]);
}

fn joined(a: BvhNode, b: BvhNode) -> BvhNode {
    return BvhNode(min(a.low, b.low), 0u, max(a.high, b.high), min(a.end_low, b.end_low), max(a.end_high, b.end_high));
}
