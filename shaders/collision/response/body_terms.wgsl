// A rigid body in a contact. One slot names the body's first row, and the velocity at the contact is that row's, plus the
// next row's angular velocity crossed with an arm from the centre of mass.

//#import collision/types
//#import common/uniforms
// Expects from the kernel: contacts.

// From this bit up, a contact's `back_mask` marks the slots that are bodies.
const BODY_SLOT_SHIFT = 8u;
// Set in `back_mask` if a body touches no cloth here, but a collider or a body.
const SOLID_CONTACT = 16u;

// In a world with bodies, `contacts` has a second half for the arms. An entry's `normal` is the arm on the side with positive
// weights, and its `impulse` is that on the other side.
fn arms_entry(index: u32) -> u32 {
    return substep.contact_capacity + index;
}

fn is_body_contact(index: u32) -> bool {
    return HAS_BODIES && contacts[index].cloth != NONE && (contacts[index].back_mask >> BODY_SLOT_SHIFT) != 0u;
}

fn is_body_slot(link: u32) -> bool {
    return HAS_BODIES && ((contacts[link / 4u].back_mask >> (BODY_SLOT_SHIFT + link % 4u)) & 1u) != 0u;
}

fn link_arm(link: u32) -> vec3f {
    let entry = arms_entry(link / 4u);
    return select(contacts[entry].impulse, contacts[entry].normal, contacts[link / 4u].weights[link % 4u] > 0.0);
}
