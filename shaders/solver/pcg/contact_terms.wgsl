// One contact's term of the sparse matrix-vector product (SpMV).
//#import collision/response/adjacency
//#import collision/response/friction_limit
//#import common/solve_phase
// Expects from the kernel: contacts.

fn multiply_contact(index: u32, phase: u32) {
    if phase == PHASE_LIMIT_FRICTION {
        contacts[index].product = limit_friction(index);
    } else {
        contacts[index].product = contact_product(index, relative_vector(index));
    }
}
