// Cloths that touch are solved as one, by their leader's workgroup.

//#import common/reduction
//#import common/types

// r·z and z·A z over an island, for the probe z.
fn sum_dots(leader: u32, thread: u32) -> vec2f {
    var dots = vec4f();
    for (var cloth = leader; cloth != NONE; cloth = cloths[cloth].state.next_member) {
        let clusters = cluster_level(cloths[cloth].setup);
        for (var node = clusters.first + thread; node < clusters.first + clusters.count; node += CLOTH_THREADS) {
            dots += vec4f(aggregates[node].residual.w, aggregates[node].product.w, 0.0, 0.0);
        }
    }
    return cloth_sum(dots, thread).xy;
}
