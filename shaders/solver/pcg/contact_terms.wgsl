// One contact's term of the sparse matrix-vector product (SpMV).

//#import collision/response/adjacency
//#import collision/response/friction_limit
//#import common/solve_phase

fn contact_term(index: u32, phase: u32) -> vec3f {
    if phase == PHASE_LIMIT_FRICTION {
        let excess = friction_excess(index);
        return excess.fraction * excess.solved;
    }
    return contact_product(index, relative_vector(index));
}
