// Collision detection along the predicted paths, with a thread for each cloth leaf. The broad phase finds the later
// leaves that are near, the narrow phase tests their vertex-face and edge-edge pairs, and contact generation gives the
// close pairs a penalty contact. Triangles that already intersect go to untangling.

//#import collision/broad_phase
//#import collision/bvh/leaf
//#import collision/bvh/traverse
//#import collision/contact_generation
//#import collision/counters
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

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= substep.cloth_leaves || leaves[id.x].features == 0u {
        return;
    }
    let own_leaf = leaves[id.x];
    if surfaces[own_leaf.features >> LEAF_SURFACE_SHIFT].is_still != 0u {
        return;
    }
    let own = load_triangle(own_leaf, vec3f());
    let query = bvh_nodes[id.x];
    var surface_pair = pair_surfaces(own.surface, own.surface);
    var traversal = begin_traversal(
        select(surfaces[own.surface].leaf_end, id.x + 1u, surface_pair.pairs != 0u),
        substep.leaf_count,
    );
    loop {
        let found = next_candidate_leaf(&traversal, query, own.surface, &surface_pair);
        if found == NONE {
            break;
        }
        let leaf = leaves[found];
        let other = load_triangle(leaf, surface_pair.origin_offset);
        if surface_pair.pairs != OWN_VERTEX_PAIRS {
            untangle_triangles(id.x, own, other);
        }
        let candidates = candidate_pairs(own_leaf, leaf) & ~separated_pairs(own, other, surface_pair.margin);
        for (var pairs = candidates & surface_pair.pairs; pairs != 0u; pairs &= pairs - 1u) {
            process_pair(id.x, own, other, surface_pair, countTrailingZeros(pairs));
        }
    }
}
