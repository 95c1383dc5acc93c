// Collision detection of bodies against colliders and later bodies, along the predicted paths. Their contacts with cloth are
// found from the cloth's side, by `collision/find_contacts`.

//#import bodies/solid_contacts
//#import collision/bvh/leaf
//#import collision/bvh/traverse
//#import collision/ccd/candidate_leaves
//#import collision/counters
//#import collision/narrow_phase
//#import collision/plane_path
//#import collision/surface_pair
//#import collision/types
//#import collision/untangle/crossing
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

fn find_plane_contacts(index: u32, body: u32) {
    for (var plane = substep.cloth_count; plane < substep.cloth_count + substep.collider_count; plane++) {
        for (var corners = corners_over_plane(leaves[index], plane); corners != 0u; corners &= corners - 1u) {
            append_solid_contact(plane_contact(leaves[index].points[countTrailingZeros(corners)], plane), index, body);
        }
    }
}

fn find_leaf_contacts(index: u32, body: u32) {
    var surface_pair = SurfacePair();
    surface_pair.surface = NONE;
    var traversal = begin_traversal(substep.cloth_leaves, substep.leaf_count);
    loop {
        let found = next_candidate_leaf(&traversal, bvh_nodes[index], body, &surface_pair);
        if found == NONE {
            break;
        }
        if found < index && is_body(surface_pair.surface) {
            traversal = begin_traversal(surfaces[surface_pair.surface].leaf_end, substep.leaf_count);
            continue;
        }
        let own = load_triangle(leaves[index], vec3f());
        let other = load_triangle(leaves[found], surface_pair.origin_offset);
        let pairs = candidate_pairs(leaves[index], leaves[found])
            & ~separated_pairs(own, other, surface_pair.radius + surface_pair.rest_gap);
        for (var bits = candidate_edges(own, other) | (pairs << EDGE_CANDIDATES); bits != 0u; bits &= bits - 1u) {
            let bit = countTrailingZeros(bits);
            var contact: Contact;
            if bit < EDGE_CANDIDATES {
                contact = piercing_contact(own, other, bit);
            } else {
                contact = solid_pair_contact(own, other, surface_pair, bit - EDGE_CANDIDATES);
            }
            append_solid_contact(contact, index, body);
        }
    }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let index = substep.cloth_leaves + id.x;
    if index >= substep.leaf_count || leaves[index].features == 0u {
        return;
    }
    let body = leaves[index].features >> LEAF_SURFACE_SHIFT;
    if is_body(body) && surfaces[body].is_still == 0u {
        find_plane_contacts(index, body);
        find_leaf_contacts(index, body);
    }
}
