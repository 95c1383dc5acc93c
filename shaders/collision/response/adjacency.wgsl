// A vertex's linked list of contacts, and each contact's terms in the linear system. A link is a contact's index times
// four, plus the vertex's slot in that contact.

//#import collision/response/bent_edge_terms
//#import collision/response/body_terms
//#import common/math
//#import common/scratch
//#import common/uniforms
// Expects from the kernel: contacts, scratch.

// The head is kept in a float of `scratch`, which holds it exactly, with -1 for NONE.
fn first_link(vertex: u32) -> u32 {
    return bitcast<u32>(i32(scratch[scratch_index(CONSTRAINED, vertex)].y));
}

fn next_link(link: u32) -> u32 {
    return contacts[link / 4u].next[link % 4u];
}

fn link_weight(link: u32) -> f32 {
    return contacts[link / 4u].weights[link % 4u];
}

// True for one link of each contact: that of the first point with any weight.
fn is_first_link(link: u32) -> bool {
    var first = 0u;
    while contacts[link / 4u].weights[first] == 0.0 {
        first++;
    }
    return first == link % 4u;
}

// A rigid body counts as a cloth here.
fn is_between_cloths(index: u32) -> bool {
    return contacts[index].other_surface < substep.cloth_count || is_body_contact(index);
}

fn contact_block(index: u32) -> mat3x3f {
    let along = outer(contacts[index].normal, contacts[index].normal);
    return contacts[index].normal_stiffness * along + contacts[index].tangent_stiffness * (IDENTITY - along);
}

// The weighted sum of a field of `scratch` over a contact's points.
fn relative_field(index: u32, field: u32) -> vec3f {
    var relative = vec3f();
    for (var slot = 0u; slot < not_unrolled(4u); slot++) {
        let point = contacts[index].points[slot];
        if point < substep.cloth_points {
            relative += contacts[index].weights[slot] * scratch[scratch_index(field, point)];
        }
        if is_body_slot(4u * index + slot) {
            relative += contacts[index].weights[slot] * cross(scratch[scratch_index(field, point + 1u)], link_arm(4u * index + slot));
        }
    }
    return relative;
}

// The vector that the contact's block multiplies. After `solver/advance`, it is the solve's change to the contact's
// relative velocity.
fn relative_vector(index: u32) -> vec3f {
    return relative_field(index, PRECONDITIONED_RESIDUAL);
}

// The contact's block times a vector.
fn contact_product(index: u32, relative: vec3f) -> vec3f {
    let normal = contacts[index].normal;
    let along = normal * dot(normal, relative);
    return contacts[index].normal_stiffness * along + contacts[index].tangent_stiffness * (relative - along);
}

// After `solver/advance`: the impulse that a contact gave its first primitive. `relative` is its `relative_vector`.
fn solved_impulse(index: u32, relative: vec3f) -> vec3f {
    var impulse = contacts[index].impulse - contact_product(index, relative);
    if is_bent_edge(index) {
        let ends = contacts[index].points;
        let changes = mat2x3f(scratch[scratch_index(PRECONDITIONED_RESIDUAL, ends.x)], scratch[scratch_index(PRECONDITIONED_RESIDUAL, ends.y)]);
        impulse -= bent_edge_relief(index, changes);
    }
    return impulse;
}

// The impulse that a contact gave the link's vertex.
fn link_impulse(link: u32, relative: vec3f) -> vec3f {
    return link_weight(link) * solved_impulse(link / 4u, relative);
}
