// Stackless BVH traversal: finds the leaves in a range whose boxes overlap a query box.

//#import collision/bvh/nodes
//#import collision/types
//#import common/types
//#import common/uniforms
// Expects from the kernel: load_bvh_node().

struct Traversal {
    level: u32,
    index: u32,
    leaf_end: u32,
}

fn begin_traversal(first_leaf: u32, leaf_end: u32) -> Traversal {
    let level = min(countTrailingZeros(first_leaf), firstLeadingBit(substep.leaf_count)) / 2u;
    return Traversal(level, first_leaf >> (2u * level), leaf_end);
}

// Boxes that are apart on one side at the start and at the end are apart in between. Unlike a test of swept boxes, this
// one does not loosen with the velocity that both have in common.
fn may_overlap(a: BvhNode, b: BvhNode) -> bool {
    return !any(((a.low > b.high) & (a.end_low > b.end_high)) | ((b.low > a.high) & (b.end_low > a.end_high)));
}

// The next leaf that overlaps the query, or NONE when there are no more.
fn next_leaf(traversal: ptr<function, Traversal>, query: BvhNode) -> u32 {
    var level = (*traversal).level;
    var index = (*traversal).index;
    var found = NONE;
    while found == NONE && (index << (2u * level)) < (*traversal).leaf_end {
        let overlaps = may_overlap(load_bvh_node(bvh_index(level, index)), query);
        let descends = overlaps && level > 0u;
        found = select(NONE, index, overlaps && level == 0u);
        let climb = countTrailingZeros(index + 1u) / 2u;
        index = select((index + 1u) >> (2u * climb), 4u * index, descends);
        level = select(level + climb, level - 1u, descends);
    }
    (*traversal).level = level;
    (*traversal).index = index;
    return found;
}
