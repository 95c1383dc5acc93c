// Collision detection along the predicted paths, for each cloth leaf. The broad phase finds the later leaves that are
// near, and the narrow phase tests their vertex-face and edge-edge pairs. Close pairs and edges that pierce a face are
// listed for `generate_contacts`. Pass 1 takes the true meshes of simplified colliders, for the leaves that need them.

//#import collision/broad_phase
//#import collision/bvh/leaf
//#import collision/bvh/traverse
//#import collision/counters
//#import collision/leaf_group
//#import collision/level_of_detail
//#import collision/narrow_phase
//#import collision/point_atomics
//#import collision/proximity
//#import collision/response/contact_list
//#import collision/surface_pair
//#import collision/types
//#import collision/untangle/crossing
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

// A point's safe radius is how far it may end from its prediction without a test by continuous collision detection.
fn limit_safe_radius(indices: vec4u, radius: f32) {
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        if indices[slot] < substep.cloth_points {
            atomicMin(&point_atomics[atomic_index(indices[slot], ATOMIC_SAFE_RADIUS)], bitcast<u32>(radius));
        }
    }
}

// Limits the safe radius of a near pair's points, and returns whether the pair comes within its rest gap.
fn test_pair(pair: PrimitivePair, cloth: u32, surface_pair: SurfacePair, is_constrained: bool) -> bool {
    let distances = path_distances(pair, closest_points(pair.start, pair.first_count).normal);
    if distances.y >= surface_pair.margin {
        return false;
    }
    let gaps = distances - surface_pair.radius;
    let spare_gap = gaps.y - min_allowed_gap(surface_pair.rest_gap, gaps.x);
    // Between two cloths both primitives may deviate, so each gets half of the spare gap.
    let radius = max(select(spare_gap, 0.5 * spare_gap, surface_pair.surface < substep.cloth_count), 1e-30);
    let starts_in_shell = is_on_shell(surface_pair) && gaps.x < SHELL_TOLERANCE;
    limit_safe_radius(pair.points, select(radius, 0.0, starts_in_shell));
    let fall = gravity_displacement(cloth);
    return !is_constrained && !starts_in_shell && gaps.y < surface_pair.rest_gap + fall && gaps.y < resting_gap(pair, surface_pair, cloth) + fall;
}

// The bits of the candidates between two triangles: those of `candidate_edges`, and above them those of `candidate_pairs`.
fn test_triangles(own_leaf: Leaf, other_leaf: Leaf, surface_pair: SurfacePair) -> u32 {
    let own = load_triangle(own_leaf, vec3f());
    let other = load_triangle(other_leaf, surface_pair.origin_offset);
    var found = 0u;
    var edges = select(candidate_edges(own, other), 0u, surface_pair.pairs == OWN_VERTEX_PAIRS);
    for (; edges != 0u; edges &= edges - 1u) {
        let bit = countTrailingZeros(edges);
        let both = piercing_and_pierced(own, other, bit);
        if !pierces(both[0], both[1], bit % 3u) {
            continue;
        }
        if is_on_shell(surface_pair) {
            limit_safe_radius(vec4u(own.points, NONE), 0.0);
        } else if needs_untangling(both[0], both[1], bit % 3u) {
            atomicAdd(&counters.counts[COUNT_CROSSINGS], 1u);
            found |= 1u << bit;
        }
    }
    let candidates = candidate_pairs(own_leaf, other_leaf) & ~separated_pairs(own, other, surface_pair.margin);
    for (var pairs = candidates & surface_pair.pairs; pairs != 0u; pairs &= pairs - 1u) {
        let bit = countTrailingZeros(pairs);
        // A cloth vertex on an analytic collider is a constraint in the solve, and needs no contact.
        let is_constrained = bit < 3u && (surface_pair.flags & SURFACE_ANALYTIC) != 0u;
        let is_close = test_pair(primitive_pair(own, other, bit), own.surface, surface_pair, is_constrained);
        found |= u32(is_close) << (EDGE_CANDIDATES + bit);
    }
    return found;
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
    var is_wanted = pass_index.x == 0u;
    for (var member = 0u; member < not_unrolled(THREAD_LEAVES) && !is_wanted; member++) {
        is_wanted = leaves[first_leaf + member].features != 0u && is_in_shell(leaves[first_leaf + member].points);
    }
    if !is_wanted {
        return;
    }
    var surface_pair = SurfacePair();
    surface_pair.surface = NONE;
    var traversal = begin_broad_phase(first_leaf, cloth);
    while !is_finished(traversal) {
        var batch = next_batch(&traversal, first_leaf, cloth);
        while batch.quads.top.x != NONE {
            let pair = take_leaf_pair(&batch);
            let other_leaf = leaves[pair.y];
            if (other_leaf.features >> LEAF_SURFACE_SHIFT) != surface_pair.surface {
                surface_pair = pair_surfaces(cloth, other_leaf.features >> LEAF_SURFACE_SHIFT);
            }
            var found = 0u;
            if pass_index.x == 0u || is_in_shell(leaves[first_leaf + pair.x].points) {
                found = test_triangles(leaves[first_leaf + pair.x], other_leaf, pair_at_leaf(surface_pair, pair.y));
            }
            for (; found != 0u; found &= found - 1u) {
                let entry = new_entry();
                if entry < substep.contact_capacity {
                    contacts[entry].points = vec4u(first_leaf + pair.x, pair.y, countTrailingZeros(found), 0u);
                }
            }
        }
    }
}
