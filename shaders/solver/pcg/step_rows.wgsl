// The vector updates of a preconditioned conjugate gradient (PCG) iteration.

//#import collision/response/adjacency
//#import collision/response/friction_limit
//#import common/aggregate
//#import common/constraint_filter
//#import common/scratch
//#import common/solve_phase
//#import common/uniforms
//#import solver/pcg/active_rows
//#import solver/preconditioner/block_jacobi
// Expects from the kernel: aggregates, cloths, contacts, scratch.

// Takes out of a vertex's contacts the friction that the last product took out of the residual.
fn limit_friction(vertex: u32) {
    for (var link = first_link(vertex); link != NONE; link = next_link(link)) {
        if is_first_link(link) {
            let excess = friction_excess(link / 4u);
            contacts[link / 4u].impulse -= excess.fraction * excess.predicted;
            contacts[link / 4u].tangent_stiffness *= 1.0 - excess.fraction;
        }
    }
}

fn line_search_direction(cloth: u32, vertex: u32, solution: vec3f) -> vec3f {
    let reference = select(cloths[cloth].state.reference_velocity, vec3f(), HAS_BODIES && is_spin_row(vertex));
    return scratch[scratch_index(PREDICTED_VELOCITY, vertex)] + solution - reference;
}

// With decomposition, the phases that take no step: a component's start, and the two after the last component.
fn prepare_rows(cloth: u32, range: vec2u, phase: u32, component: u32) -> vec4f {
    var sums = vec4f();
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let constraint = load_filter(vertex);
        let residual = scratch[scratch_index(RESIDUAL, vertex)];
        let z = &scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)];
        if phase != PHASE_WARM_START {
            let solution = scratch[scratch_index(SOLUTION, vertex)];
            *z = apply_filter(constraint, select(solution, line_search_direction(cloth, vertex, solution), phase == PHASE_LINE_SEARCH));
        }
        if phase == PHASE_LINE_SEARCH && is_stuck(vertex, constraint) {
            scratch[scratch_index(RESIDUAL, vertex)] = residual - scratch[scratch_index(PRODUCT, vertex)];
            scratch[scratch_index(PRODUCT, vertex)] = vec3f();
        }
        if phase == PHASE_LINE_SEARCH || component_number(vertex) == component {
            sums += vec4f(apply_filter(constraint, residual), dot(residual, *z));
        }
    }
    return sums;
}

// Steps a range of rows, and returns their sums for the reduction. Writes the next vector to multiply: the
// preconditioned residual, or after the last iteration the line search's direction.
fn update_rows(cloth: u32, range: vec2u, phase: u32, component: u32, alpha: f32, beta: f32) -> vec4f {
    if HAS_COMPONENTS && (phase == PHASE_WARM_START || phase == PHASE_STUCK_FORCES || phase == PHASE_LINE_SEARCH) {
        return prepare_rows(cloth, range, phase, component);
    }
    var coarse_correction = vec3f();
    if cloths[cloth].setup.multilevel != 0u && range.x < range.y {
        coarse_correction = aggregates[cluster_aggregate(cloth, range.x)].correction;
    }
    for (var vertex = range.x; HAS_CONTACTS && phase == PHASE_RESTART && vertex < range.y; vertex++) {
        if !HAS_COMPONENTS || component_number(vertex) == component {
            limit_friction(vertex);
        }
    }
    var sums = vec4f();

    for (var vertex = range.x; vertex < range.y; vertex++) {
        let constraint = load_filter(vertex);
        let is_fixed = constraint.count == 3.0 && phase != PHASE_FIRST_ITERATION;
        if select(is_fixed, component_number(vertex) != component, HAS_COMPONENTS) {
            continue;
        }
        var direction = scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)];
        var direction_product = scratch[scratch_index(PRODUCT, vertex)];
        if beta != 0.0 {
            direction += beta * scratch[scratch_index(DIRECTION, vertex)];
            direction_product += beta * scratch[scratch_index(DIRECTION_PRODUCT, vertex)];
        }
        var solution = alpha * direction;
        if phase != PHASE_FIRST_ITERATION {
            solution += scratch[scratch_index(SOLUTION, vertex)];
            scratch[scratch_index(DIRECTION, vertex)] = direction;
            scratch[scratch_index(DIRECTION_PRODUCT, vertex)] = direction_product;
        }
        let residual = scratch[scratch_index(RESIDUAL, vertex)] - alpha * direction_product;
        // A restart leaves the solution as it is, and other threads read it meanwhile.
        if phase != PHASE_RESTART {
            scratch[scratch_index(SOLUTION, vertex)] = solution;
        }
        scratch[scratch_index(RESIDUAL, vertex)] = residual;

        let free_residual = apply_filter(constraint, residual);
        var z = vec3f();
        if phase == PHASE_LINE_SEARCH {
            z = line_search_direction(cloth, vertex, solution);
        } else if phase != PHASE_LIMIT_FRICTION {
            z = apply_block_jacobi(vertex, free_residual) + coarse_correction;
        }
        z = apply_filter(constraint, z);
        scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)] = z;
        sums += vec4f(free_residual, dot(free_residual, z));
    }
    return sums;
}
