// Shared by the two kernels that fit the tree.

//#import collision/bvh/nodes

const REFIT_LEVELS = 4u;

fn fit_node(level: u32, index: u32) {
    if index < nodes_on(level) {
        var whole = EMPTY_BOUND;
        for (var child = 4u * index; child < min(4u * index + 4u, nodes_on(level - 1u)); child++) {
            whole = joined(whole, bvh_nodes[tree_node(level - 1u, child)]);
        }
        bvh_nodes[tree_node(level, index)] = whole;
    }
}
