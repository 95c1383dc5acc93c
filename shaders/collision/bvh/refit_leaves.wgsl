// BVH refit, first pass: fits the boxes of the leaves, and of the four levels above them. A workgroup takes 256 leaves.

//#import collision/bvh/fit_node
//#import collision/bvh/leaf
//#import collision/bvh/nodes
//#import collision/types
//#import common/uniforms

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> points: array<Point>;
@group(0) @binding(3) var<storage, read_write> bvh_nodes: array<BvhNode>;

fn leaf_node(leaf: Leaf) -> BvhNode {
    if leaf.features == 0u {
        return EMPTY_NODE;
    }
    let triangle = load_triangle(leaf, vec3f());
    return triangle_node(
        surfaces[triangle.surface].origin,
        triangle.start,
        triangle.start + triangle.displacement,
        surfaces[triangle.surface].margin,
    );
}

// Whether all of a workgroup's leaves belong to one collider whose boxes are still right.
fn is_fitted(first_leaf: u32) -> bool {
    let surface = leaves[first_leaf].features >> LEAF_SURFACE_SHIFT;
    return leaves[first_leaf].features != 0u && (surfaces[surface].flags & SURFACE_FITTED) != 0u
        && surfaces[surface].leaf_end >= first_leaf + 256u;
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    if is_fitted(256u * group.x) {
        return;
    }
    let parent = 64u * group.x + thread;
    if parent < level_size(1u) {
        var bounds = EMPTY_NODE;
        for (var leaf = 4u * parent; leaf < min(4u * parent + 4u, substep.leaf_count); leaf++) {
            let node = leaf_node(leaves[leaf]);
            bvh_nodes[leaf] = node;
            bounds = merge_nodes(bounds, node);
        }
        bvh_nodes[bvh_index(1u, parent)] = bounds;
    }
    for (var level = 2u; level <= REFIT_LEVELS; level++) {
        storageBarrier();
        let width = 256u >> (2u * level);
        if thread < width {
            fit_node(level, width * group.x + thread);
        }
    }
}
