// What a bent edge's contact adds to the linear system, besides an ordinary contact's terms.
//
// The edge pulls each end along its tangent there. Those two forces are a normal force on a point of the chord, which is an
// ordinary contact, and a tension in the chord. Its stiffness is along the gradient of the path's length, which mixes the
// two, so that the edge slides and folds freely. The contact's `product` is that gradient's part along the chord, its third
// weight the stiffness, and its fourth the chord's impulse.

//#import collision/types
//#import common/math
//#import common/uniforms
// Expects from the kernel: contacts.

fn is_bent_edge(index: u32) -> bool {
    return HAS_BENT_EDGES && contacts[index].points.z == BENT_EDGE;
}

// `end` is 0 or 1.
fn bent_edge_gradient(index: u32, end: u32) -> vec3f {
    return contacts[index].weights[end] * contacts[index].normal + select(1.0, -1.0, end == 1u) * contacts[index].product;
}

fn bent_edge_block(index: u32, row_end: u32, column_end: u32) -> mat3x3f {
    return outer(bent_edge_gradient(index, row_end), bent_edge_gradient(index, column_end)) * contacts[index].weights[2];
}

fn chord_impulse(index: u32, end: u32) -> vec3f {
    return unit(contacts[index].product) * (select(1.0, -1.0, end == 1u) * contacts[index].weights[3]);
}

// What the edge's stiffness takes off the contact's normal impulse, for the Δv of its two ends.
fn bent_edge_relief(index: u32, changes: mat2x3f) -> vec3f {
    let shortening = dot(bent_edge_gradient(index, 0u), changes[0]) + dot(bent_edge_gradient(index, 1u), changes[1]);
    return contacts[index].normal * (contacts[index].weights[2] * shortening);
}
