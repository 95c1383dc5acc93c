// Turns each candidate that `find_contacts` listed into a contact, in its place, or leaves that entry empty.

//#import collision/bvh/leaf
//#import collision/contact_generation
//#import collision/counters
//#import collision/level_of_detail
//#import collision/response/contact_list
//#import collision/surface_pair
//#import collision/types
//#import collision/untangle/contour
//#import collision/untangle/crossing
//#import common/types

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> points: array<Point>;
@group(0) @binding(3) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> counters: Counters;
@group(0) @binding(5) var<storage, read_write> contacts: array<Contact>;

fn candidate_contact(own_leaf: u32, other_leaf: u32, bit: u32) -> Contact {
    let own = load_triangle(leaves[own_leaf], vec3f());
    let leaf = leaves[other_leaf];
    let surface_pair = pair_at_leaf(pair_surfaces(own.surface, leaf.features >> LEAF_SURFACE_SHIFT), other_leaf);
    let other = load_triangle(leaf, surface_pair.origin_offset);
    if bit >= EDGE_CANDIDATES {
        return pair_contact(own_leaf, own, other, surface_pair, bit - EDGE_CANDIDATES);
    }
    let both = piercing_and_pierced(own, other, bit);
    return untangle_edge(own_leaf, both[0], both[1], bit % 3u);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let count = usable_contacts();
    for (var entry = substep.reserved_contacts + id.x; entry < count; entry += 64u * groups.x) {
        let candidate = contacts[entry].points;
        let contact = candidate_contact(candidate.x, candidate.y, candidate.z);
        if contact.cloth == NONE {
            contacts[entry].cloth = NONE;
            contacts[entry].other_surface = NONE;
        } else {
            store_contact(entry, contact);
        }
    }
}
