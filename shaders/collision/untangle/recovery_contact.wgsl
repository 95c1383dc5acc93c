// The contact that separates intersecting geometry at a steady speed.

//#import collision/response/contact_list
//#import collision/response/penalty
//#import collision/types
//#import common/uniforms
//#import tuning/collision
// Expects from the kernel: surfaces.

// Out of a solid the contact must overcome a tight fit, so there it is as stiff as the membrane.
fn recovery_contact(contact: Contact, inverse_mass: f32, speed: f32, from_solid: bool) -> Contact {
    let missing = speed * substep.duration - dot(contact.normal, contact.displacement);
    // Points that already separate fast enough are not held back.
    if missing > -speed * substep.duration {
        let step_size = surfaces[contact.cloth].step_size;
        let stiffness = RECOVERY_STIFFNESS / (inverse_mass * step_size * step_size)
            + select(0.0, surfaces[contact.cloth].modulus, from_solid);
        return with_penalty(contact, Penalty(stiffness * missing, stiffness));
    }
    return no_contact();
}
