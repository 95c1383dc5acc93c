// A vertex's list of contacts, as the solve reads it.

//#import common/math
//#import common/scratch
//#import common/uniforms

// A link is kept in a float, which holds it exactly, with -1 for NONE.
fn first_link(vertex: u32) -> u32 {
    return bitcast<u32>(i32(scratch[at(CONSTRAINED, vertex)].y));
}

fn next_link(link: u32) -> u32 {
    return contacts[link / 4u].next[link % 4u];
}

fn link_weight(link: u32) -> f32 {
    return contacts[link / 4u].weights[link % 4u];
}

fn is_between_cloths(index: u32) -> bool {
    return contacts[index].other_surface < substep.cloth_count;
}

fn contact_block(index: u32) -> mat3x3f {
    let along = outer(contacts[index].normal, contacts[index].normal);
    return contacts[index].normal_stiffness * along + contacts[index].sliding_stiffness * (IDENTITY - along);
}

// The weighted sum of a contact's probes. After `advance`, that is the solve's change to its velocity.
fn relative_probe(index: u32) -> vec3f {
    var relative = vec3f();
    for (var place = 0u; place < 4u; place++) {
        let point = contacts[index].points[place];
        if point < substep.cloth_points {
            relative += contacts[index].weights[place] * scratch[at(PRECONDITIONED_RESIDUAL, point)];
        }
    }
    return relative;
}

// The contact's block times a vector.
fn contact_push(index: u32, relative: vec3f) -> vec3f {
    let normal = contacts[index].normal;
    let along = normal * dot(normal, relative);
    return contacts[index].normal_stiffness * along + contacts[index].sliding_stiffness * (relative - along);
}

// What a contact gave the link's vertex.
fn link_impulse(link: u32, relative: vec3f) -> vec3f {
    return link_weight(link) * (contacts[link / 4u].impulse - contact_push(link / 4u, relative));
}
