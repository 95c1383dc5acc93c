// The leaves of one thread of the broad phase, and their box tests against a quad: the four leaves of one BVH node.

//#import collision/bvh/nodes
//#import collision/narrow_phase
//#import collision/types
//#import common/types
// Expects from the kernel: bvh_nodes, leaves, points.

// One on a GPU, which wants many threads. Four on a CPU, where a quad then shares one traversal.
override THREAD_LEAVES: u32 = 1u;

// In this and the next record, each vector has a component for each leaf.
struct AxisBounds {
    low: vec4i,
    high: vec4i,
    end_low: vec4i,
    end_high: vec4i,
}

struct LeafGroup {
    first: u32,
    x: AxisBounds,
    y: AxisBounds,
    z: AxisBounds,
    // Each corner's point if `collision/self_culling` found it flat, or else NONE.
    flat_corners: array<vec4u, 3>,
}

fn group_node(first: u32, member: u32) -> BvhNode {
    if member < THREAD_LEAVES {
        return bvh_nodes[first + member];
    }
    return EMPTY_NODE;
}

fn flat_corners(first: u32, member: u32) -> vec3u {
    if member < THREAD_LEAVES {
        let p = leaves[first + member].points;
        let flags = vec3u(points[p.x].flags, points[p.y].flags, points[p.z].flags);
        return select(vec3u(NONE), p, (flags & vec3u(POINT_FLAT)) != vec3u());
    }
    return vec3u(NONE);
}

fn on_axis(a: vec3i, b: vec3i, c: vec3i, d: vec3i, axis: u32) -> vec4i {
    return vec4i(a[axis], b[axis], c[axis], d[axis]);
}

fn axis_bounds(a: BvhNode, b: BvhNode, c: BvhNode, d: BvhNode, axis: u32) -> AxisBounds {
    return AxisBounds(
        on_axis(a.low, b.low, c.low, d.low, axis),
        on_axis(a.high, b.high, c.high, d.high, axis),
        on_axis(a.end_low, b.end_low, c.end_low, d.end_low, axis),
        on_axis(a.end_high, b.end_high, c.end_high, d.end_high, axis),
    );
}

fn load_group(first: u32) -> LeafGroup {
    let a = group_node(first, 0u);
    let b = group_node(first, 1u);
    let c = group_node(first, 2u);
    let d = group_node(first, 3u);
    let p = array(flat_corners(first, 0u), flat_corners(first, 1u), flat_corners(first, 2u), flat_corners(first, 3u));
    return LeafGroup(
        first,
        axis_bounds(a, b, c, d, 0u),
        axis_bounds(a, b, c, d, 1u),
        axis_bounds(a, b, c, d, 2u),
        array(
            vec4u(p[0].x, p[1].x, p[2].x, p[3].x),
            vec4u(p[0].y, p[1].y, p[2].y, p[3].y),
            vec4u(p[0].z, p[1].z, p[2].z, p[3].z),
        ),
    );
}

// The box round all of a thread's leaves.
fn group_bounds(first: u32) -> BvhNode {
    return bvh_nodes[select(first, bvh_index(1u, first / 4u), THREAD_LEAVES == 4u)];
}

// The opposite of `may_overlap`, on one axis.
fn are_apart(own: AxisBounds, other: BvhNode, axis: u32) -> vec4<bool> {
    return ((own.low > vec4i(other.high[axis])) & (own.end_low > vec4i(other.end_high[axis])))
        | ((own.high < vec4i(other.low[axis])) & (own.end_high < vec4i(other.end_low[axis])));
}

fn is_corner_of(own: vec4u, other: vec3u) -> vec4<bool> {
    return (own == other.xxxx) | (own == other.yyyy) | (own == other.zzzz);
}

// Bit 4j + i is set if the group's leaf i and the quad's leaf j need the narrow phase. The earlier leaf takes a pair.
fn near_leaf_pairs(group: LeafGroup, quad: u32, is_same_surface: bool) -> u32 {
    var pairs = 0u;
    for (var child = 0u; child < 4u; child++) {
        let leaf = 4u * quad + child;
        var is_culled = group.first + vec4u(0u, 1u, 2u, 3u) >= vec4u(leaf);
        if is_same_surface {
            let other = leaves[leaf].points;
            is_culled |= is_corner_of(group.flat_corners[0], other) | is_corner_of(group.flat_corners[1], other)
                | is_corner_of(group.flat_corners[2], other);
        }
        if !all(is_culled) {
            let node = bvh_nodes[leaf];
            is_culled |= are_apart(group.x, node, 0u) | are_apart(group.y, node, 1u) | are_apart(group.z, node, 2u);
            pairs |= (bits_of(!is_culled.xyz) | (u32(!is_culled.w) << 3u)) << (4u * child);
        }
    }
    return pairs;
}
