// The scalar part of a preconditioned conjugate gradient (PCG) iteration on an island: the dot products, the step
// lengths and the convergence test. The recurrence is that of Chronopoulos and Gear (1989), which needs one reduction
// an iteration, not two.

//#import common/reduction
//#import common/solve_phase
//#import common/types
//#import common/uniforms
//#import solver/aggregate_levels
//#import solver/island
//#import solver/pcg/next_component
//#import solver/preconditioner/multilevel
//#import solver/row_count
//#import tuning/solver
// Expects from the kernel: cloths.

// A line search along the last substep's Δv, so that the warm start is never worse than starting from zero.
fn warm_start(before: ClothState, slope: f32, curvature: f32) -> ClothState {
    var state = before;
    state.alpha = select(0.0, slope / curvature, curvature > 1e-36);
    state.beta = 0.0;
    state.solution_norm = state.alpha * slope;
    state.phase = PHASE_FIRST_ITERATION;
    return state;
}

// The norm that the residual is measured against: the solution's energy norm. In stiff or viscous cloth that mostly
// undoes the prediction's stretch, so the cloth's real acceleration caps it.
//
// Contact loosens the test. As in an inexact Newton method, a solve need not be more accurate than its linearisation, and
// friction is linearised about the last substep's forces.
fn reference_norm(state: ClothState) -> f32 {
    var last_change_norm = state.last_change_norm;
    var min_change_norm = state.min_change_norm;
    if HAS_COMPONENTS {
        last_change_norm = state.component.last_change_norm;
        min_change_norm *= state.component.mass / state.mass;
    }
    let change_norm = min(state.solution_norm, MAX_NORM_GROWTH * last_change_norm);
    let touching = saturate(state.contact_mass / (FULL_CONTACT_FRACTION * state.mass));
    // The floor is loosened far less, or the solve's own error would keep a pile from coming to rest.
    let factors = mix(vec2f(FREE_FLOOR_FRACTION, 1.0), vec2f(1.0, substep.contact_looseness), touching);
    return state.norm_scale * dot(factors * factors, vec2f(min_change_norm, change_norm));
}

// `last_iteration` is the caller's own limit, besides the substep's for each solve or component.
fn iterate(before: ClothState, residual_norm: f32, z_curvature: f32, last_iteration: u32) -> ClothState {
    var state = before;
    let first_iteration = select(0u, state.component.first_iteration, HAS_COMPONENTS);
    let max_iterations = min(first_iteration + substep.max_iterations, last_iteration);
    var curvature = z_curvature;
    state.beta = 0.0;
    if state.phase == PHASE_ITERATION {
        state.beta = residual_norm / state.residual_norm;
        curvature -= state.beta * residual_norm / state.alpha;
    }
    let is_zero = abs(residual_norm) < 1e-32;
    // Near convergence the curvature can be pure round-off.
    let can_step = !is_zero && residual_norm > 0.0 && curvature > MIN_CURVATURE_FRACTION * z_curvature
        && curvature > 0.0;
    state.alpha = select(0.0, residual_norm / curvature, can_step);
    state.residual_norm = residual_norm;
    state.solution_norm += state.alpha * residual_norm;
    // Where much friction was taken away, it is now linearised about the solution, which a loose solve would spoil.
    if state.phase == PHASE_RESTART && residual_norm > pow(FRICTION_EXCESS_RESIDUAL, 2.0) * reference_norm(state) {
        state.contact_mass = 0.0;
    }
    state.relative_residual = sqrt(abs(residual_norm) / max(reference_norm(state), 1e-32));
    state.converged = u32(is_zero || state.relative_residual <= substep.tolerance);
    state.iterations += 1u;
    let finished = state.converged != 0u || !can_step || state.iterations >= max_iterations;
    state.phase = select(PHASE_ITERATION, select(PHASE_LINE_SEARCH, PHASE_NEXT_COMPONENT, HAS_COMPONENTS), finished);
    // Only a large acceleration can take friction far past its limit. The restarted solve needs iterations of its own.
    let mass = select(state.mass, state.component.mass, HAS_COMPONENTS);
    let is_jerked = state.solution_norm > state.norm_scale * mass * JERK_SPEED * JERK_SPEED;
    let is_due = state.relative_residual <= FRICTION_LIMIT_RESIDUAL || finished
        || 2u * state.iterations >= first_iteration + max_iterations;
    if state.has_unlimited_friction != 0u && is_jerked && is_due && state.iterations + 2u <= max_iterations {
        state.phase = PHASE_LIMIT_FRICTION;
    }
    return state;
}

// A whole step along a zero direction only moves the excess friction into the residual.
fn restart(before: ClothState) -> ClothState {
    var state = before;
    state.alpha = 1.0;
    state.beta = 0.0;
    state.iterations += 1u;
    state.has_unlimited_friction = 0u;
    state.phase = PHASE_RESTART;
    return state;
}

// A step of no length, by which `solver/pcg/update` only writes the line search's direction.
fn stop(before: ClothState) -> ClothState {
    var state = before;
    state.alpha = 0.0;
    state.beta = 0.0;
    state.converged = 1u;
    state.phase = PHASE_LINE_SEARCH;
    return state;
}

// How many of a cloth's rows the product of a phase has multiplied.
fn rows_in_phase(cloth: u32, phase: u32) -> u32 {
    if phase == PHASE_CONVERGED || phase == PHASE_NEXT_COMPONENT {
        return 0u;
    }
    if HAS_COMPONENTS {
        return cloths[cloth].state.component_rows;
    }
    return select(cloths[cloth].state.free_rows, cloths[cloth].setup.vertex_count, phase == PHASE_WARM_START);
}

// Every thread must call this, and gets the same new state. By then all threads have read the old state.
fn reduce(leader: u32, before: ClothState, last_iteration: u32, thread: u32) -> ClothState {
    let dots = island_dot_products(leader, thread);
    let is_between_components = HAS_COMPONENTS && (before.phase == PHASE_NEXT_COMPONENT || before.phase == PHASE_STUCK_FORCES);
    var measures = vec4f();
    if HAS_COMPONENTS {
        if make_uniform(u32(is_between_components), thread) != 0u {
            measures = sum_measures(leader, thread);
        }
    }
    var state: ClothState;
    if is_between_components {
        state = next_component(before, measures);
    } else if before.phase == PHASE_CONVERGED {
        state = stop(before);
    } else if before.phase == PHASE_WARM_START {
        state = warm_start(before, dots.x, dots.y);
    } else if before.phase == PHASE_LIMIT_FRICTION {
        state = restart(before);
    } else {
        state = iterate(before, dots.x, dots.y, last_iteration);
    }
    for (var cloth = leader; cloth != NONE; cloth = make_uniform(cloths[cloth].state.next_member, thread)) {
        if thread == 0u {
            count_rows(cloth, rows_in_phase(cloth, before.phase));
        }
        let clusters = cluster_level(cloths[cloth].setup);
        let level = make_uniform_level(Level(clusters.first, clusters.count * cloths[cloth].setup.multilevel), thread);
        precondition_clusters(level, state.alpha, state.beta, thread);
    }
    return state;
}

// Every thread must call this. Returns PHASE_DONE for a cloth that is not its island's leader.
fn phase_as_leader(cloth: u32, thread: u32) -> u32 {
    return make_uniform(cloths[cloth].state.phase * u32(cloths[cloth].state.has_leader == 0u), thread);
}

// Copies the solve's progress to every cloth of the island. No thread may still be reading the old state.
fn broadcast_progress(leader: u32, solved: ClothState, new_iterations: u32) {
    for (var cloth = leader; cloth != NONE; cloth = cloths[cloth].state.next_member) {
        let state = &cloths[cloth].state;
        (*state).phase = solved.phase;
        (*state).iterations = solved.iterations;
        (*state).alpha = solved.alpha;
        (*state).beta = solved.beta;
        (*state).residual_norm = solved.residual_norm;
        (*state).solution_norm = solved.solution_norm;
        (*state).converged = solved.converged;
        (*state).relative_residual = solved.relative_residual;
        (*state).has_unlimited_friction = solved.has_unlimited_friction;
        (*state).contact_mass = solved.contact_mass;
        (*state).total_iterations += new_iterations;
        (*state).solves += u32(new_iterations > 0u && new_iterations == solved.iterations);
        if HAS_COMPONENTS {
            (*state).component = solved.component;
        }
    }
}
