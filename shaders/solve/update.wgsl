// Takes the iteration's step at each vertex, and writes the next probe: the preconditioned
// residual, or after the last iteration the velocity that the guard tests.

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage, read_write> work: array<vec3f>;
@group(0) @binding(3) var<storage, read_write> nodes: array<Node>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let cloth = tiles[group.x].cloth;
    let phase = cloths[cloth].state.phase;
    if phase == PHASE_DONE {
        return;
    }
    let alpha = cloths[cloth].state.alpha;
    let beta = cloths[cloth].state.beta;
    let range = thread_vertices(tiles[group.x], thread);
    let node = cluster_node(cloth, range.x);
    var coarse_correction = vec3f();
    if cloths[cloth].setup.multilevel != 0u {
        coarse_correction = nodes[node].correction;
    }
    var sums = vec4f();

    for (var vertex = range.x; vertex < range.y; vertex++) {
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

        let constraint = load_constraint(vertex);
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

    sums = cluster_sum(sums, thread);
    if leads_cluster(thread) && range.x < range.y {
        nodes[node].residual = sums;
    }
}
