// Dot products over an island: a set of cloths that touch, which the workgroup of their leader solves as one system.

//#import common/reduction
//#import common/types
//#import solver/aggregate_levels
// Expects from the kernel: aggregates, cloths.

// r·z and z·A z, where z is the scratch field PRECONDITIONED_RESIDUAL.
fn island_dot_products(leader: u32, thread: u32) -> vec2f {
    var dots = vec4f();
    for (var cloth = leader; cloth != NONE; cloth = cloths[cloth].state.next_member) {
        let clusters = cluster_level(cloths[cloth].setup);
        for (var index = clusters.first + thread; index < clusters.first + clusters.count; index += CLOTH_THREADS) {
            dots += vec4f(aggregates[index].residual.w, aggregates[index].product.w, 0.0, 0.0);
        }
    }
    return cloth_sum(dots, thread).xy;
}
