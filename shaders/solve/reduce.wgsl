// Each cloth's share of a conjugate gradient iteration: its sums, its step and its convergence test.
// The recurrence is Chronopoulos and Gear's, which needs one reduction an iteration, not two.

@group(0) @binding(0) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(1) var<storage, read_write> nodes: array<Node>;

var<workgroup> shared_cloth: Cloth;

// A line search along the last substep's Δv, so that it is never worse than starting from zero.
fn warm_start(before: ClothState, slope: f32, curvature: f32) -> ClothState {
    var state = before;
    state.alpha = select(0.0, slope / curvature, curvature > 1e-36);
    state.beta = 0.0;
    state.solution_norm = state.alpha * slope;
    state.phase = PHASE_FIRST_ITERATION;
    return state;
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
    state.relative_residual = sqrt(abs(residual_norm) / max(state.solution_norm, 1e-32));
    state.converged = u32(is_zero || state.relative_residual <= substep.tolerance);
    state.iterations += 1u;
    state.total_iterations += 1u;
    let finished = state.converged != 0u || !can_step || state.iterations >= substep.max_iterations;
    state.phase = select(PHASE_ITERATION, PHASE_GUARD, finished);
    return state;
}

// The probe is the new velocity relative to what carries the cloth. If the residual, a force that
// the solve failed to balance, would do work along it, a line search takes that work away.
fn guard(before: ClothState, residual: vec4f, product: vec4f, root: u32) -> ClothState {
    var state = before;
    var momentum_error = vec3f();
    var probe_mean = vec3f();
    if state.held == 0u {
        // Translation is solved exactly, and taken out of the probe.
        let inertia = factor(symmetric(nodes[root].grounded));
        momentum_error = solve_factored(inertia, residual.xyz);
        probe_mean = solve_factored(inertia, product.xyz);
    }
    let slope = residual.w - dot(probe_mean, residual.xyz);
    let curvature = product.w - dot(probe_mean, product.xyz);
    state.alpha = select(0.0, max(slope / curvature, -1.0), slope < 0.0 && curvature > 1e-36);
    state.momentum_correction = momentum_error - state.alpha * probe_mean;
    state.phase = PHASE_DONE;
    if !is_finite(slope + curvature) {
        state.failed_steps += 1u;
        state.converged = 0u;
        state.iterations = 0u;
    }
    state.unconverged_steps += 1u - state.converged;
    return state;
}

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    if thread == 0u {
        shared_cloth = cloths[group.x];
    }
    let cloth = workgroupUniformLoad(&shared_cloth);
    if cloth.state.phase == PHASE_DONE {
        return;
    }
    let clusters = cluster_level(cloth.setup);
    let cluster_end = clusters.first + clusters.count;

    if cloth.state.phase == PHASE_GUARD {
        var residual = vec4f();
        var product = vec4f();
        for (var node = clusters.first + thread; node < cluster_end; node += CLOTH_THREADS) {
            residual += nodes[node].residual;
            product += nodes[node].product;
        }
        residual = cloth_sum(residual, thread);
        product = cloth_sum(product, thread);
        if thread == 0u {
            var root = clusters;
            while root.count > 1u {
                root = level_above(root);
            }
            cloths[group.x].state = guard(cloth.state, residual, product, root.first);
        }
        return;
    }

    var dots = vec4f();
    for (var node = clusters.first + thread; node < cluster_end; node += CLOTH_THREADS) {
        dots += vec4f(nodes[node].residual.w, nodes[node].product.w, 0.0, 0.0);
    }
    dots = cloth_sum(dots, thread);
    var state: ClothState;
    if cloth.state.phase == PHASE_WARM_START {
        state = warm_start(cloth.state, dots.x, dots.y);
    } else {
        state = iterate(cloth.state, dots.x, dots.y);
    }
    if thread == 0u {
        cloths[group.x].state = state;
    }
    if cloth.setup.multilevel != 0u {
        precondition_clusters(clusters, state.alpha, state.beta, thread);
    }
}
