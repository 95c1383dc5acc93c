// Takes the iteration's step at a range of vertices, and writes the next probe: the preconditioned
// residual, or after the last iteration the velocity that the guard tests. Returns their sums.

fn descend(cloth: u32, range: vec2u, phase: u32, alpha: f32, beta: f32) -> vec4f {
    var coarse_correction = vec3f();
    if cloths[cloth].setup.multilevel != 0u && range.x < range.y {
        coarse_correction = nodes[cluster_node(cloth, range.x)].correction;
    }
    var sums = vec4f();

    for (var vertex = range.x; vertex < range.y; vertex++) {
        let constraint = load_constraint(vertex);
        if constraint.count == 3.0 && phase != PHASE_FIRST_ITERATION {
            continue;
        }
        var direction = work[at(PROBE, vertex)];
        var direction_product = work[at(PRODUCT, vertex)];
        if beta != 0.0 {
            direction += beta * work[at(DIRECTION, vertex)];
            direction_product += beta * work[at(DIRECTION_PRODUCT, vertex)];
        }
        var solution = alpha * direction;
        if phase != PHASE_FIRST_ITERATION {
            solution += work[at(SOLUTION, vertex)];
            work[at(DIRECTION, vertex)] = direction;
            work[at(DIRECTION_PRODUCT, vertex)] = direction_product;
        }
        let residual = work[at(RESIDUAL, vertex)] - alpha * direction_product;
        work[at(SOLUTION, vertex)] = solution;
        work[at(RESIDUAL, vertex)] = residual;

        let free_residual = free_part(constraint, residual);
        var probe: vec3f;
        if phase == PHASE_GUARD {
            probe = work[at(PREDICTED_VELOCITY, vertex)] + solution - cloths[cloth].state.carried_velocity;
        } else {
            probe = solve_factored(load_packed(BLOCK_FACTOR, vertex), free_residual) + coarse_correction;
        }
        probe = free_part(constraint, probe);
        work[at(PROBE, vertex)] = probe;
        sums += vec4f(free_residual, dot(free_residual, probe));
    }
    return sums;
}
