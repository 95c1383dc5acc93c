// The broad phase of continuous collision detection (CCD): a BVH traversal that yields the leaves near one cloth
// triangle, and skips whole surfaces that the cloth does not collide with.

//#import collision/bvh/traverse
//#import collision/surface_pair
//#import collision/types
//#import common/types
//#import common/uniforms
// Expects from the kernel: leaves, surfaces.

// The next leaf to give the narrow phase, or NONE. Updates `surface_pair` to the surface of that leaf.
fn next_candidate_leaf(
    traversal: ptr<function, Traversal>,
    query: BvhNode,
    cloth: u32,
    surface_pair: ptr<function, SurfacePair>,
) -> u32 {
    var found = NONE;
    loop {
        found = next_leaf(traversal, query);
        if found == NONE {
            break;
        }
        let surface = leaves[found].features >> LEAF_SURFACE_SHIFT;
        if surface != (*surface_pair).surface {
            *surface_pair = pair_surfaces(cloth, surface);
        }
        if (*surface_pair).pairs != 0u {
            break;
        }
        *traversal = begin_traversal(surfaces[surface].leaf_end, substep.leaf_count);
    }
    return found;
}
