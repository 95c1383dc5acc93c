// Each island's share of a conjugate gradient iteration: its sums, its step and its convergence test.
// The recurrence is Chronopoulos and Gear's, which needs one reduction an iteration, not two.

//#import common/reduction
//#import common/solve_phase
//#import common/types
//#import common/uniforms
//#import solver/island
//#import solver/preconditioner/multilevel

const ACCELERATION_WEIGHT = 4.0;

// A line search along the last substep's Δv, so that it is never worse than starting from zero.
fn warm_start(before: ClothState, slope: f32, curvature: f32) -> ClothState {
    var state = before;
    state.alpha = select(0.0, slope / curvature, curvature > 1e-36);
    state.beta = 0.0;
    state.solution_norm = state.alpha * slope;
    state.phase = PHASE_FIRST_ITERATION;
    return state;
}

// What the residual is measured against: the solution's energy norm. In stiff or viscous cloth that
// is mostly the undoing of the prediction's stretch, so the cloth's real acceleration caps it.
fn yardstick(state: ClothState) -> f32 {
    return state.strictness * (state.min_change_norm + min(state.solution_norm, ACCELERATION_WEIGHT * state.last_change_norm));
}

fn iterate(before: ClothState, residual_norm: f32, probe_curvature: f32) -> ClothState {
    var state = before;
    var curvature = probe_curvature;
    state.beta = 0.0;
    if state.phase == PHASE_ITERATION {
        state.beta = residual_norm / state.residual_norm;
        curvature -= state.beta * residual_norm / state.alpha;
    }
    let is_zero = abs(residual_norm) < 1e-32;
    // Near convergence the curvature can be pure round-off.
    let can_step = !is_zero && residual_norm > 0.0 && curvature > 1e-6 * probe_curvature && curvature > 0.0;
    state.alpha = select(0.0, residual_norm / curvature, can_step);
    state.residual_norm = residual_norm;
    state.solution_norm += state.alpha * residual_norm;
    state.relative_residual = sqrt(abs(residual_norm) / max(yardstick(state), 1e-32));
    state.converged = u32(is_zero || state.relative_residual <= substep.tolerance);
    state.iterations += 1u;
    let finished = state.converged != 0u || !can_step || state.iterations >= substep.max_iterations;
    state.phase = select(PHASE_ITERATION, PHASE_GUARD, finished);
    return state;
}

// Every thread must call it, and gets the same state. All have then read the one before.
fn reduce(leader: u32, before: ClothState, thread: u32) -> ClothState {
    let dots = sum_dots(leader, thread);
    var state: ClothState;
    if before.phase == PHASE_WARM_START {
        state = warm_start(before, dots.x, dots.y);
    } else {
        state = iterate(before, dots.x, dots.y);
    }
    for (var cloth = leader; cloth != NONE; cloth = uniformly(cloths[cloth].state.next_member, thread)) {
        let clusters = cluster_level(cloths[cloth].setup);
        let level = uniform_level(Level(clusters.first, clusters.count * cloths[cloth].setup.multilevel), thread);
        precondition_clusters(level, state.alpha, state.beta, thread);
    }
    return state;
}

// Every thread must call it. A cloth that another one leads is done.
fn phase_as_leader(cloth: u32, thread: u32) -> u32 {
    return uniformly(cloths[cloth].state.phase * u32(cloths[cloth].state.has_leader == 0u), thread);
}

// Gives each cloth of an island its solve's progress. Every thread must be past reading it.
fn share_progress(leader: u32, solved: ClothState, new_iterations: u32) {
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
        (*state).total_iterations += new_iterations;
    }
}
