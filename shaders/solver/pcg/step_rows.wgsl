// Takes the iteration's step at a range of vertices, and writes the next probe: the preconditioned
// residual, or after the last iteration the velocity that the guard tests. Returns their sums.

//#import common/aggregate
//#import common/math
//#import common/scratch
//#import common/solve_phase

fn descend(cloth: u32, range: vec2u, phase: u32, alpha: f32, beta: f32) -> vec4f {
    var coarse_correction = vec3f();
    if cloths[cloth].setup.multilevel != 0u && range.x < range.y {
        coarse_correction = aggregates[cluster_node(cloth, range.x)].correction;
    }
    var sums = vec4f();

    for (var vertex = range.x; vertex < range.y; vertex++) {
        let constraint = load_constraint(vertex);
        if constraint.count == 3.0 && phase != PHASE_FIRST_ITERATION {
            continue;
        }
        var direction = scratch[at(PRECONDITIONED_RESIDUAL, vertex)];
        var direction_product = scratch[at(PRODUCT, vertex)];
        if beta != 0.0 {
            direction += beta * scratch[at(DIRECTION, vertex)];
            direction_product += beta * scratch[at(DIRECTION_PRODUCT, vertex)];
        }
        var solution = alpha * direction;
        if phase != PHASE_FIRST_ITERATION {
            solution += scratch[at(SOLUTION, vertex)];
            scratch[at(DIRECTION, vertex)] = direction;
            scratch[at(DIRECTION_PRODUCT, vertex)] = direction_product;
        }
        let residual = scratch[at(RESIDUAL, vertex)] - alpha * direction_product;
        scratch[at(SOLUTION, vertex)] = solution;
        scratch[at(RESIDUAL, vertex)] = residual;

        let free_residual = free_part(constraint, residual);
        var probe: vec3f;
        if phase == PHASE_GUARD {
            probe = scratch[at(PREDICTED_VELOCITY, vertex)] + solution - cloths[cloth].state.carried_velocity;
        } else {
            probe = solve_factored(load_packed(BLOCK_FACTOR, vertex), free_residual) + coarse_correction;
        }
        probe = free_part(constraint, probe);
        scratch[at(PRECONDITIONED_RESIDUAL, vertex)] = probe;
        sums += vec4f(free_residual, dot(free_residual, probe));
    }
    return sums;
}
