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
//#import solver/pcg/active_rows
//#import solver/pcg/contact_terms
// Expects from the kernel: blocks, cloths, contacts, far_entries, rows, scratch.

// The factor on a cloth's far entries, or zero if they are not in the matrix.
fn far_entry_scale(cloth: u32) -> f32 {
    let step_size = implicit_step_size(cloth);
    return select(0.0, step_size * (step_size + cloths[cloth].setup.damping), cloths[cloth].setup.bending_in_matrix == BENDING_FAR);
}

// One row's product, but for its far springs. `own` is the vertex's entry of the vector.
fn row_product(vertex: u32, own: vec3f, far_scale: f32, phase: u32, has_contact_terms: bool) -> vec3f {
    var product = unpack_symmetric(load_packed(ROW_SUM, vertex)) * own;
    // Stiffness multiplies differences, so that its round-off cannot swamp the mass.
    let end = rows[vertex].corner_end;
    for (var corner = rows[vertex].first_corner; corner < end; corner++) {
        let block = blocks[corner];
        let entries = block_entries(block);
        product += entries * (scratch[scratch_index(PRECONDITIONED_RESIDUAL, block.last.y)] - own);
        // A bent edge gives the row's sum a skew part, which ROW_SUM has no room for. The diagonal block has none, so it is
        // that of the other blocks.
        if HAS_BENT_EDGES {
            product += (entries - transpose(entries)) * (0.5 * own);
        }
    }
    if far_scale != 0.0 {
        let far_end = rows[vertex].far_end;
        for (var far = rows[vertex].first_far; far < far_end; far++) {
            let pair = far_entries[far].pair;
            product += far_scale * bitcast<f32>(pair.y) * (scratch[scratch_index(PRECONDITIONED_RESIDUAL, pair.x)] - own);
        }
    }
    if HAS_CONTACTS {
        let is_spin = HAS_BODIES && is_spin_row(vertex);
        for (var link = first_link(vertex - u32(is_spin)); link != NONE; link = next_link(link)) {
            var term: vec3f;
            if has_contact_terms {
                term = contacts[link / 4u].product;
            } else {
                term = contact_term(link / 4u, phase);
            }
            if is_spin {
                term = cross(link_arm(link), term);
            }
            product += link_weight(link) * term;
        }
    }
    return product;
}

// Σ m, Σ m Δv² and the count of a component's vertices in a range, from what `solver/decomposition/number` left them.
fn measure_component(range: vec2u, component: u32) -> vec4f {
    var sums = vec4f();
    for (var vertex = range.x; vertex < range.y; vertex++) {
        if component_number(vertex) == component {
            sums += vec4f(scratch[scratch_index(DIRECTION, vertex)], 1.0);
        }
    }
    return sums;
}

// Multiplies a range of rows, and returns their sums for the reduction. In PHASE_STUCK_FORCES, w is their count.
fn multiply_rows(cloth: u32, range: vec2u, phase: u32, component: u32, has_contact_terms: bool) -> vec4f {
    if HAS_COMPONENTS && phase == PHASE_NEXT_COMPONENT {
        return measure_component(range, component + 1u);
    }
    let far_scale = far_entry_scale(cloth);
    var sums = vec4f();
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let constraint = load_filter(vertex);
        if !is_multiplied(vertex, constraint, phase, component) {
            continue;
        }
        let own = scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)];
        let product = row_product(vertex, own, far_scale, phase, has_contact_terms);
        scratch[scratch_index(PRODUCT, vertex)] = product;
        let is_counted = HAS_COMPONENTS && phase == PHASE_STUCK_FORCES;
        sums += vec4f(apply_filter(constraint, product), select(dot(own, product), 1.0, is_counted));
    }
    return sums;
}
