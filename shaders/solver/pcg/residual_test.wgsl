// The stopping test of Etzmuß (2002), ‖b - A v‖ ≤ η ‖b‖, for the system in the new velocity v with each row divided by its
// mass. That b is the residual at the prediction plus A times the predicted velocity. Pass 0 has the next product multiply
// that velocity, pass 1 takes ‖b‖, and pass 2 tests, after each iteration.

//#import common/constraint_filter
//#import common/reduction
//#import common/scratch
//#import common/solve_phase
//#import common/types
//#import common/uniforms
//#import solver/row_count

@group(0) @binding(0) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(1) var<storage> rows: array<Row>;
@group(0) @binding(2) var<storage, read_write> scratch: array<vec3f>;

// A vertex's term of the pass's squared norm. The warm start waits in DIRECTION meanwhile.
fn norm_term(cloth: u32, vertex: u32) -> f32 {
    let z = &scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)];
    var term = scratch[scratch_index(RESIDUAL, vertex)];
    if pass_index.x == 0u {
        scratch[scratch_index(DIRECTION, vertex)] = *z;
        *z = apply_filter(load_filter(vertex), scratch[scratch_index(PREDICTED_VELOCITY, vertex)]);
    } else if pass_index.x == 1u {
        *z = scratch[scratch_index(DIRECTION, vertex)];
        term += scratch[scratch_index(PRODUCT, vertex)];
    }
    term = apply_filter(load_filter(vertex), term) / (rows[vertex].mass_area * cloths[cloth].setup.density);
    return dot(term, term);
}

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let before = cloths[group.x].state;
    if make_uniform(u32(before.has_leader == 0u && before.phase >= PHASE_WARM_START), thread) == 0u {
        return;
    }
    var sum = 0.0;
    for (var cloth = group.x; cloth != NONE; cloth = cloths[cloth].state.next_member) {
        for (var own = thread; own < cloths[cloth].setup.vertex_count; own += CLOTH_THREADS) {
            sum += norm_term(cloth, cloths[cloth].setup.first_vertex + own);
        }
    }
    let norm = cloth_sum(vec4f(sum), thread).x;
    let relative_residual = sqrt(norm / max(before.right_side_norm, 1e-30));
    for (var cloth = group.x; cloth != NONE && thread == 0u; cloth = cloths[cloth].state.next_member) {
        if pass_index.x == 1u {
            cloths[cloth].state.right_side_norm = norm;
            count_rows(cloth, cloths[cloth].setup.vertex_count);
        } else if pass_index.x == 2u && relative_residual <= substep.residual_tolerance {
            cloths[cloth].state.relative_residual = relative_residual;
            cloths[cloth].state.phase = PHASE_CONVERGED;
        }
    }
}
