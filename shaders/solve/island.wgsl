// Cloths that touch are solved as one, by their leader's workgroup.

struct Member {
    setup: ClothSetup,
    next: u32,
}

var<workgroup> shared_member: Member;

// Every thread must call it. What it returns may steer barriers.
fn load_member(cloth: u32, thread: u32) -> Member {
    if thread == 0u {
        shared_member = Member(cloths[cloth].setup, cloths[cloth].state.next_member);
    }
    return workgroupUniformLoad(&shared_member);
}

// Gives each cloth of an island the outcome of its solve. What it adds to the counts is given apart.
fn share_state(leader: u32, solved: ClothState, iterations: u32, unconverged: u32, failed: u32) {
    for (var cloth = leader; cloth != NONE; cloth = cloths[cloth].state.next_member) {
        let state = &cloths[cloth].state;
        (*state).phase = solved.phase;
        (*state).iterations = solved.iterations;
        (*state).alpha = solved.alpha;
        (*state).beta = solved.beta;
        (*state).drift_correction = solved.drift_correction;
        (*state).spin_correction = solved.spin_correction;
        (*state).residual_norm = solved.residual_norm;
        (*state).solution_norm = solved.solution_norm;
        (*state).converged = solved.converged;
        (*state).relative_residual = solved.relative_residual;
        (*state).total_iterations += iterations;
        (*state).unconverged_steps += unconverged;
        (*state).failed_steps += failed;
    }
}

// r·z and z·A z over an island, for the probe z.
fn sum_dots(leader: u32, thread: u32) -> vec2f {
    var dots = vec4f();
    for (var cloth = leader; cloth != NONE; cloth = cloths[cloth].state.next_member) {
        let clusters = cluster_level(cloths[cloth].setup);
        for (var node = clusters.first + thread; node < clusters.first + clusters.count; node += CLOTH_THREADS) {
            dots += vec4f(nodes[node].residual.w, nodes[node].product.w, 0.0, 0.0);
        }
    }
    return cloth_sum(dots, thread).xy;
}
