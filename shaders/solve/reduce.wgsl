// Each island's share of a conjugate gradient iteration: its sums, its step and its convergence test.
// The recurrence is Chronopoulos and Gear's, which needs one reduction an iteration, not two.

@group(0) @binding(0) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(1) var<storage, read_write> nodes: array<Node>;

// In m/s². Without a floor, cloth at rest would iterate on round-off.
const LEAST_ACCELERATION = 2.0;
const ACCELERATION_WEIGHT = 4.0;

var<workgroup> shared_state: ClothState;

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
    let least = state.mass * pow(LEAST_ACCELERATION * substep.duration, 2.0);
    return state.strictness * (least + min(state.solution_norm, ACCELERATION_WEIGHT * state.last_change_norm));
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

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    if thread == 0u {
        shared_state = ClothState();
        if cloths[group.x].state.follows == 0u {
            shared_state = cloths[group.x].state;
        }
        // The guard's probe has been written and multiplied: the solve's other dispatches have no work.
        if shared_state.phase == PHASE_GUARD {
            shared_state.phase = PHASE_DONE;
            share_state(group.x, shared_state, 0u, 0u, 0u);
        }
    }
    let before = workgroupUniformLoad(&shared_state);
    if before.phase <= PHASE_GUARD {
        return;
    }

    let dots = sum_dots(group.x, thread);
    var state: ClothState;
    if before.phase == PHASE_WARM_START {
        state = warm_start(before, dots.x, dots.y);
    } else {
        state = iterate(before, dots.x, dots.y);
    }
    if thread == 0u {
        share_state(group.x, state, state.iterations - before.iterations, 0u, 0u);
    }
    for (var cloth = group.x; cloth != NONE;) {
        let member = load_member(cloth, thread);
        if member.setup.multilevel != 0u {
            precondition_clusters(cluster_level(member.setup), state.alpha, state.beta, thread);
        }
        cloth = member.next;
    }
}
