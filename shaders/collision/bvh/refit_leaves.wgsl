// Fits the boxes of the leaves, and of the four levels above them. A workgroup takes 256 leaves.

//#import collision/bvh/fit_node
//#import collision/bvh/leaf
//#import collision/bvh/nodes
//#import collision/types
//#import common/uniforms

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> points: array<Point>;
@group(0) @binding(3) var<storage, read_write> bvh_nodes: array<BvhNode>;

fn leaf_bound(leaf: Leaf) -> BvhNode {
    if leaf.features == 0u {
        return EMPTY_BOUND;
    }
    let face = load_face(leaf, vec3f());
    return triangle_bound(surfaces[face.surface].origin, face.start, face.start + face.displacement, surfaces[face.surface].margin);
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let twig = 64u * group.x + thread;
    if twig < nodes_on(1u) {
        var whole = EMPTY_BOUND;
        for (var leaf = 4u * twig; leaf < min(4u * twig + 4u, substep.leaf_count); leaf++) {
            let bound = leaf_bound(leaves[leaf]);
            bvh_nodes[leaf] = bound;
            whole = joined(whole, bound);
        }
        bvh_nodes[tree_node(1u, twig)] = whole;
    }
    for (var level = 2u; level <= REFIT_LEVELS; level++) {
        storageBarrier();
        let width = 256u >> (2u * level);
        if thread < width {
            fit_node(level, width * group.x + thread);
        }
    }
}
