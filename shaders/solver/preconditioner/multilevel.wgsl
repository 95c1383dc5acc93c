// The coarse levels of the additive multilevel preconditioner: each aggregate adds one translation to the block Jacobi
// result of all its vertices.

//#import common/reduction
//#import common/symmetric_matrix
//#import solver/aggregate_levels
// Expects from the kernel: aggregates.

// The response of an aggregate moving as a whole, less what its children already give by moving alone. Where mass
// dominates, the two are equal and the level adds nothing.
fn aggregate_correction(index: u32, residual: vec3f) -> vec3f {
    return ldl_solve(aggregates[index].coarse_factor, residual) - ldl_solve(aggregates[index].fine_factor, residual);
}

// Leaves in each cluster the sum of its own and its ancestors' corrections. Sums are linear, so the clusters' residuals
// can take this iteration's step before the vertices do.
fn precondition_clusters(clusters: Level, alpha: f32, beta: f32, thread: u32) {
    var below = Level();
    for (var level = clusters; level.count > 0u; level = next_level(level)) {
        for (var own = thread; own < level.count; own += CLOTH_THREADS) {
            let index = level.first + own;
            var residual = vec3f();
            if below.count == 0u {
                var direction_product = aggregates[index].product.xyz;
                if beta != 0.0 {
                    direction_product += beta * aggregates[index].direction_product;
                }
                residual = aggregates[index].residual.xyz - alpha * direction_product;
                aggregates[index].direction_product = direction_product;
            }
            let range = children(below, own);
            for (var child = range.x; child < range.y; child++) {
                residual += aggregates[child].residual.xyz;
            }
            aggregates[index].residual = vec4f(residual, 0.0);
            aggregates[index].correction = aggregate_correction(index, residual);
        }
        below = level;
        storageBarrier();
    }

    // Four clusters share all their ancestors.
    if clusters.count > 1u {
        let parents = level_above(clusters);
        for (var parent = thread; parent < parents.count; parent += CLOTH_THREADS) {
            var inherited = aggregates[parents.first + parent].correction;
            var ancestor = parent;
            for (var above = parents; above.count > 1u;) {
                above = level_above(above);
                ancestor /= 4u;
                inherited += aggregates[above.first + ancestor].correction;
            }
            let range = children(clusters, parent);
            for (var child = range.x; child < range.y; child++) {
                aggregates[child].correction += inherited;
            }
        }
    }
}
