// Builds contacts and appends them to the substep's list.

//#import collision/counters
//#import collision/point_atomics
//#import collision/response/penalty
//#import collision/types
//#import common/types
//#import common/uniforms
// Expects from the kernel: contacts, counters, point_atomics, points, surfaces.

// `geometry` has the points, weights, normal and displacement. `collision/response/link` adds the friction.
fn with_penalty(geometry: Contact, penalty: Penalty) -> Contact {
    var contact = geometry;
    let step_size = surfaces[contact.cloth].step_size;
    contact.impulse = step_size * penalty.force * contact.normal;
    // The key's top bit sorts contacts with colliders before contacts between cloths.
    contact.key |= u32(contact.other_surface < substep.cloth_count) << 31u;
    contact.normal_stiffness = step_size * step_size * penalty.stiffness;
    return contact;
}

// The count goes on past the capacity, so that the host learns how much room was needed.
fn new_entry() -> u32 {
    return atomicAdd(&counters.counts[COUNT_ENTRIES], 1u);
}

fn store_contact(entry: u32, contact: Contact) {
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        if contact.points[slot] < substep.cloth_points {
            let load_share = u32(ceil(contact.load_share * abs(contact.weights[slot])));
            atomicAdd(&point_atomics[load_share_index(contact.back_mask, contact.points[slot], slot)], load_share);
        }
    }
    atomicAdd(&counters.counts[COUNT_CONTACTS], 1u);
    if entry < substep.contact_capacity {
        contacts[entry] = contact;
    }
}

// What a function gives that finds no contact to be needed.
fn no_contact() -> Contact {
    var contact = Contact();
    contact.cloth = NONE;
    return contact;
}

fn append_contact(contact: Contact) {
    if contact.cloth != NONE {
        store_contact(new_entry(), contact);
    }
}

// A contact between one point and something immovable. `rank` orders several such contacts of one point.
fn one_point_contact(point: u32, other_surface: u32, normal: vec3f, displacement: vec3f, rank: u32) -> Contact {
    var contact = Contact();
    contact.points = vec4u(point, NONE, NONE, NONE);
    contact.weights[0] = 1.0;
    contact.normal = normal;
    contact.key = substep.leaf_count + rank;
    contact.displacement = displacement;
    contact.cloth = points[point].surface;
    contact.other_surface = other_surface;
    return contact;
}
