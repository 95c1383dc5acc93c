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

fn is_finished(traversal: Traversal) -> bool {
    return (traversal.index << (2u * traversal.level)) >= traversal.leaf_end;
}

// Tests one node and moves on, never below `last_level`. Gives the node's index if it is on that level and overlaps the
// query, or else NONE.
fn visit_node(traversal: ptr<function, Traversal>, query: BvhNode, last_level: u32) -> u32 {
    let level = (*traversal).level;
    let index = (*traversal).index;
    let overlaps = may_overlap(load_bvh_node(bvh_index(level, index)), query);
    let descends = overlaps && level > last_level;
    let climb = countTrailingZeros(index + 1u) / 2u;
    (*traversal).index = select((index + 1u) >> (2u * climb), 4u * index, descends);
    (*traversal).level = select(level + climb, level - 1u, descends);
    return select(NONE, index, overlaps && !descends);
}

// The next leaf that overlaps the query, or NONE when there are no more.
fn next_leaf(traversal: ptr<function, Traversal>, query: BvhNode) -> u32 {
    var found = NONE;
    while found == NONE && !is_finished(*traversal) {
        found = visit_node(traversal, query, 0u);
    }
    return found;
}
