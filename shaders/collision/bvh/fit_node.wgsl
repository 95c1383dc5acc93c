// Shared by the two kernels that fit the tree.

const REFIT_LEVELS = 4u;

fn fit_node(level: u32, index: u32) {
    if index < nodes_on(level) {
        var whole = EMPTY_BOUND;
        for (var child = 4u * index; child < min(4u * index + 4u, nodes_on(level - 1u)); child++) {
            whole = joined(whole, bounds[tree_node(level - 1u, child)]);
        }
        bounds[tree_node(level, index)] = whole;
    }
}
