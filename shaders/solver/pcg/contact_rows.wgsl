// Stores the terms of the contacts between cloths, for the next sparse matrix-vector product (SpMV).

//#import collision/response/adjacency
//#import common/types
//#import solver/pcg/contact_terms
// Expects from the kernel: contacts.

fn multiply_contacts(range: vec2u, phase: u32) {
    for (var vertex = range.x; vertex < range.y; vertex++) {
        for (var link = first_link(vertex); link != NONE; link = next_link(link)) {
            if is_first_link(link) {
                contacts[link / 4u].product = contact_term(link / 4u, phase);
            }
        }
    }
}
