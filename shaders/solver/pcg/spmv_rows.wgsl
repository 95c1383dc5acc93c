// The rows of the sparse matrix-vector product (SpMV) PRODUCT = A · PRECONDITIONED_RESIDUAL.

//#import collision/response/adjacency
//#import common/constraint_filter
//#import common/history
//#import common/math
//#import common/scratch
//#import common/solve_phase
//#import common/symmetric_matrix
//#import common/types
//#import common/uniforms
//#import solver/pcg/contact_terms
// Expects from the kernel: blocks, cloths, contacts, far_entries, rows, scratch.

// Multiplies a range of rows, and returns their sums for the reduction. A fully constrained vertex's row matters only
// in the first round, and is skipped after it.
fn multiply_rows(cloth: u32, range: vec2u, phase: u32, has_contact_terms: bool) -> vec4f {
    let step_size = implicit_step_size(cloth);
    let stiffness_scale = step_size * (step_size + cloths[cloth].setup.damping);
    let has_far_entries = cloths[cloth].setup.bending_in_matrix == BENDING_FAR;
    var sums = vec4f();
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let constraint = load_filter(vertex);
        if constraint.count == 3.0 && phase != PHASE_WARM_START {
            continue;
        }
        let own = scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)];
        var product = unpack_symmetric(load_packed(ROW_SUM, vertex)) * own;
        // Stiffness multiplies differences, so that its round-off cannot swamp the mass.
        let end = rows[vertex].corner_end;
        for (var corner = rows[vertex].first_corner; corner < end; corner++) {
            let block = blocks[corner];
            product += block_entries(block) * (scratch[scratch_index(PRECONDITIONED_RESIDUAL, block.last.y)] - own);
        }
        if has_far_entries {
            let far_end = rows[vertex].far_end;
            for (var far = rows[vertex].first_far; far < far_end; far++) {
                let pair = far_entries[far].pair;
                product += stiffness_scale * bitcast<f32>(pair.y)
                    * (scratch[scratch_index(PRECONDITIONED_RESIDUAL, pair.x)] - own);
            }
        }
        if HAS_CONTACTS {
            for (var link = first_link(vertex); link != NONE; link = next_link(link)) {
                var term: vec3f;
                if has_contact_terms {
                    term = contacts[link / 4u].product;
                } else {
                    term = contact_term(link / 4u, phase);
                }
                product += link_weight(link) * term;
            }
        }
        scratch[scratch_index(PRODUCT, vertex)] = product;
        sums += vec4f(apply_filter(constraint, product), dot(own, product));
    }
    return sums;
}
