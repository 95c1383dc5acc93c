// Line search, second pass: corrects each island's solution so that no error of the solve can add energy, or change a
// free cloth's momentum. The search direction is the new velocity, relative to the cloth's reference velocity.

//#import common/math
//#import common/reduction
//#import common/solve_phase
//#import common/symmetric_matrix
//#import common/types
//#import common/uniforms
//#import solver/aggregate_levels
//#import solver/island
//#import solver/line_search_terms
//#import solver/row_count
//#import solver/types
//#import tuning/solver

@group(0) @binding(0) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(1) var<storage> aggregates: array<Aggregate>;
@group(0) @binding(2) var<storage> line_search_sums: array<LineSearchSums>;

// The fraction of the velocity to take back: zero while the linearisation holds, and otherwise the sampled fraction
// with the lowest true objective of the implicit step.
fn best_backtrack(sums: LineSearchSums, slope: f32, mass: f32) -> f32 {
    let inertia = sums.terms[SUM_MOMENTUM].w;
    // A decrease counts as round-off unless it is significant beside the cloth's energy, and that of a substep's free
    // fall.
    var lowest = -MIN_BACKTRACK_DECREASE
        * (sums.terms[SUM_FORCE].w + inertia + mass * pow(substep.duration * NOMINAL_GRAVITY, 2.0));
    var best = 0.0;
    for (var index = 0u; index < 8u; index++) {
        let backtrack = BACKTRACK_FRACTIONS[index / 4u][index % 4u];
        let objective = sums.terms[SUM_ENERGY_CHANGES + index / 4u][index % 4u]
            + backtrack * (slope + 0.5 * backtrack * inertia);
        if objective < lowest {
            lowest = objective;
            best = backtrack;
        }
    }
    return best;
}

fn line_search(before: ClothState, sums: LineSearchSums, residual_work: f32, curvature: f32) -> ClothState {
    var state = before;
    let force = sums.terms[SUM_FORCE].xyz;
    let torque = sums.terms[SUM_TORQUE].xyz;
    let mass = ldl_factor(unpack_symmetric(Packed3x3(sums.terms[SUM_MASS].xyz, sums.terms[SUM_MASS + 1u].xyz)));
    let inertia =
        ldl_factor(unpack_symmetric(Packed3x3(sums.terms[SUM_INERTIA].xyz, sums.terms[SUM_INERTIA + 1u].xyz)));
    // The search direction's rigid part. In a free cloth it follows from the momentum, and is left out of the search.
    var linear_velocity = vec3f();
    var angular_velocity = vec3f();
    if state.constrained_mass == 0.0 {
        linear_velocity = ldl_solve(mass, sums.terms[SUM_MOMENTUM].xyz);
        angular_velocity = ldl_solve(inertia, sums.terms[SUM_ANGULAR_MOMENTUM].xyz);
    }

    // The residual is a force that the solve failed to balance. After a line search along the velocity it does no work,
    // so an unconverged solve is sluggish but stable.
    let slope = residual_work - dot(linear_velocity, force) - dot(angular_velocity, torque);
    state.alpha = select(0.0, clamp(slope / curvature, -MAX_LINE_SEARCH_STEP, MAX_LINE_SEARCH_STEP), curvature > 1e-36);
    state.angular_correction = ldl_solve(inertia, torque) - state.alpha * angular_velocity;
    let backtrack = best_backtrack(sums, residual_work, state.mass);
    if backtrack > 0.0 {
        state.alpha = -backtrack;
        state.angular_correction = vec3f();
        state.converged = 0u;
    }
    state.linear_correction = ldl_solve(mass, force) - state.alpha * linear_velocity;

    state.phase = PHASE_DONE;
    if !is_finite(slope + curvature + sums.terms[SUM_FORCE].w) {
        state.phase = PHASE_FAILED;
        state.converged = 0u;
    }
    return state;
}

// Copies the line search's result to every cloth of the island.
fn broadcast_result(leader: u32, solved: ClothState) {
    for (var cloth = leader; cloth != NONE; cloth = cloths[cloth].state.next_member) {
        let state = &cloths[cloth].state;
        (*state).phase = solved.phase;
        (*state).alpha = solved.alpha;
        (*state).linear_correction = solved.linear_correction;
        (*state).angular_correction = solved.angular_correction;
        (*state).converged = solved.converged;
        (*state).unconverged_steps += 1u - solved.converged;
        (*state).has_unlimited_friction = 0u;
        // The solve ended with the product of the search direction.
        count_rows(cloth, (*state).free_rows);
        (*state).failed_steps += u32(solved.phase == PHASE_FAILED);
    }
}

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let is_leader = cloths[group.x].setup.vertex_count != 0u
        && (cloths[group.x].state.has_leader | cloths[group.x].state.is_asleep) == 0u;
    if make_uniform(u32(is_leader), thread) == 0u {
        return;
    }
    let dots = island_dot_products(group.x, thread);
    var terms: array<vec4f, LINE_SEARCH_TERMS>;
    for (var term = 0u; term < not_unrolled(LINE_SEARCH_TERMS); term++) {
        var sum = vec4f();
        for (var cloth = group.x; cloth != NONE; cloth = cloths[cloth].state.next_member) {
            let setup = cloths[cloth].setup;
            for (var cluster = thread; cluster < cluster_level(setup).count; cluster += CLOTH_THREADS) {
                sum += line_search_sums[setup.first_vertex / CLUSTER_VERTICES + cluster].terms[term];
            }
        }
        terms[term] = cloth_sum(sum, thread);
    }
    if thread == 0u {
        broadcast_result(group.x, line_search(cloths[group.x].state, LineSearchSums(terms), dots.x, dots.y));
    }
}
