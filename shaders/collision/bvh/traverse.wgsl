// Finds the leaves in a range whose boxes meet a query. The kernel provides `load_bound`.

//#import collision/bvh/nodes
//#import collision/types
//#import common/types
//#import common/uniforms

struct Walk {
    level: u32,
    index: u32,
    leaf_end: u32,
}

fn walk_over(first_leaf: u32, leaf_end: u32) -> Walk {
    let level = min(countTrailingZeros(first_leaf), firstLeadingBit(substep.leaf_count)) / 2u;
    return Walk(level, first_leaf >> (2u * level), leaf_end);
}

// Boxes that are apart on one side at the start and at the end are apart in between.
// Unlike swept boxes, this does not grow with the speed that both have in common.
fn may_meet(a: BvhNode, b: BvhNode) -> bool {
    return !any(((a.low > b.high) & (a.end_low > b.end_high)) | ((b.low > a.high) & (b.end_low > a.end_high)));
}

// NONE at the end.
fn next_leaf(walk: ptr<function, Walk>, query: BvhNode) -> u32 {
    var level = (*walk).level;
    var index = (*walk).index;
    var found = NONE;
    while found == NONE && (index << (2u * level)) < (*walk).leaf_end {
        let meets = may_meet(load_bound(tree_node(level, index)), query);
        let descends = meets && level > 0u;
        found = select(NONE, index, meets && level == 0u);
        let climb = countTrailingZeros(index + 1u) / 2u;
        index = select((index + 1u) >> (2u * climb), 4u * index, descends);
        level = select(level + climb, level - 1u, descends);
    }
    (*walk).level = level;
    (*walk).index = index;
    return found;
}
