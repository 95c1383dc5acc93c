// The contacts that separate intersecting geometry at a steady speed, or hold it still.

//#import collision/response/contact_list
//#import collision/response/penalty
//#import collision/types
//#import common/uniforms
//#import tuning/collision
// Expects from the kernel: surfaces.

// Ties the two sides of an intersection that has no way out, by a viscous link in every direction.
fn holding_contact(geometry: Contact) -> Contact {
    let step_size = surfaces[geometry.cloth].step_size;
    var contact = with_penalty(geometry, Penalty());
    contact.normal = vec3f();
    contact.impulse = -step_size * surfaces[contact.cloth].modulus * contact.displacement;
    contact.tangent_stiffness = step_size * step_size * surfaces[contact.cloth].modulus;
    return contact;
}

// With `is_stiff` the contact is as stiff as the membrane, to overcome a tight fit.
fn recovery_contact(contact: Contact, inverse_mass: f32, speed: f32, is_stiff: bool) -> Contact {
    let missing = speed * substep.duration - dot(contact.normal, contact.displacement);
    // Points that already separate fast enough are not held back.
    if missing > -speed * substep.duration {
        let step_size = surfaces[contact.cloth].step_size;
        let stiffness = RECOVERY_STIFFNESS / (inverse_mass * step_size * step_size)
            + select(0.0, surfaces[contact.cloth].modulus, is_stiff);
        return with_penalty(contact, Penalty(stiffness * missing, stiffness));
    }
    return no_contact();
}
