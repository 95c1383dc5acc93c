// Collision detection along the predicted paths, for each cloth leaf. The broad phase finds the later
// leaves that are near, the narrow phase tests their vertex-face and edge-edge pairs, and contact generation gives the
// close pairs a penalty contact. Triangles that already intersect go to untangling.

//#import collision/broad_phase
//#import collision/bvh/leaf
//#import collision/bvh/traverse
//#import collision/contact_generation
//#import collision/counters
//#import collision/leaf_group
//#import collision/narrow_phase
//#import collision/surface_pair
//#import collision/types
//#import collision/untangle/contour
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(3) var<storage> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> counters: Counters;
@group(0) @binding(6) var<storage, read_write> contacts: array<Contact>;

fn load_bvh_node(node: u32) -> BvhNode {
    return bvh_nodes[node];
}

fn test_triangles(own_index: u32, own_leaf: Leaf, other_leaf: Leaf, surface_pair: SurfacePair) {
    let own = load_triangle(own_leaf, vec3f());
    let other = load_triangle(other_leaf, surface_pair.origin_offset);
    if surface_pair.pairs != OWN_VERTEX_PAIRS {
        untangle_triangles(own_index, own, other);
    }
    let candidates = candidate_pairs(own_leaf, other_leaf) & ~separated_pairs(own, other, surface_pair.margin);
    for (var pairs = candidates & surface_pair.pairs; pairs != 0u; pairs &= pairs - 1u) {
        process_pair(own_index, own, other, surface_pair, countTrailingZeros(pairs));
    }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let first_leaf = THREAD_LEAVES * id.x;
    if first_leaf >= substep.cloth_leaves || leaves[first_leaf].features == 0u {
        return;
    }
    let cloth = leaves[first_leaf].features >> LEAF_SURFACE_SHIFT;
    if surfaces[cloth].is_still != 0u {
        return;
    }
    var surface_pair = pair_surfaces(cloth, cloth);
    var traversal = begin_broad_phase(first_leaf, cloth);
    while !is_finished(traversal) {
        var batch = next_batch(&traversal, first_leaf, cloth);
        while batch.quads.top.x != NONE {
            let pair = take_leaf_pair(&batch);
            let other_leaf = leaves[pair.y];
            if (other_leaf.features >> LEAF_SURFACE_SHIFT) != surface_pair.surface {
                surface_pair = pair_surfaces(cloth, other_leaf.features >> LEAF_SURFACE_SHIFT);
            }
            test_triangles(first_leaf + pair.x, leaves[first_leaf + pair.x], other_leaf, surface_pair);
        }
    }
}
