// With decomposition, passes an island's solve from one large component to the next, and after the last to the line search.

//#import common/reduction
//#import common/solve_phase
//#import common/types
//#import common/uniforms
//#import solver/aggregate_levels
// Expects from the kernel: aggregates, cloths.

// Sums what the clusters have measured in place of a product, and gives each cloth its count of the rows. Every thread
// must call this.
fn sum_measures(leader: u32, thread: u32) -> vec4f {
    var total = vec4f();
    for (var cloth = leader; cloth != NONE; cloth = make_uniform(cloths[cloth].state.next_member, thread)) {
        let clusters = cluster_level(cloths[cloth].setup);
        var own = vec4f();
        for (var index = clusters.first + thread; index < clusters.first + clusters.count; index += CLOTH_THREADS) {
            own += aggregates[index].product;
        }
        own = cloth_sum(own, thread);
        if thread == 0u {
            cloths[cloth].state.component_rows = u32(own.w);
        }
        total += own;
    }
    return total;
}

// `measures` are the next component's.
fn next_component(before: ClothState, measures: vec4f) -> ClothState {
    var state = before;
    let last = before.component;
    let any_unconverged = last.any_unconverged | (1u - before.converged);
    state.alpha = 0.0;
    state.beta = 0.0;
    state.converged = 1u - any_unconverged;
    if last.number < last.count {
        state.component = ComponentSolve(last.number + 1u, last.count, state.iterations, any_unconverged, measures.x, measures.y);
        state.has_unlimited_friction = state.touches_cloth;
        state.phase = PHASE_WARM_START;
    } else {
        state.phase = select(PHASE_LINE_SEARCH, PHASE_STUCK_FORCES, HAS_COLLIDERS && before.phase == PHASE_NEXT_COMPONENT);
    }
    return state;
}
