// Fits one inner node of the BVH around its children.

//#import collision/bvh/nodes
// Expects from the kernel: bvh_nodes.

// The levels above the leaves that `refit_leaves` fits. `refit_top` fits the rest.
const REFIT_LEVELS = 4u;

fn fit_node(level: u32, index: u32) {
    if index < level_size(level) {
        var bounds = EMPTY_NODE;
        for (var child = 4u * index; child < min(4u * index + 4u, level_size(level - 1u)); child++) {
            bounds = merge_nodes(bounds, bvh_nodes[bvh_index(level - 1u, child)]);
        }
        bvh_nodes[bvh_index(level, index)] = bounds;
    }
}
