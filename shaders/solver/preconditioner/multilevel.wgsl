// The coarse levels of the additive multilevel preconditioner: each aggregate adds one translation to the block Jacobi
// result of all its vertices.

//#import common/reduction
//#import common/symmetric_matrix
//#import solver/aggregate_levels
// Expects from the kernel: aggregates.

// Factors an aggregate's two blocks, from its children's sums. Only the stiffness that leads out of the aggregate
// resists its moving as a whole.
fn factor_aggregate(index: u32, row_sum: mat3x3f, stiffness: mat3x3f) {
    let outward = aggregates[index].cut_fraction * stiffness;
    aggregates[index].row_sum = pack_symmetric(row_sum);
    aggregates[index].stiffness = pack_symmetric(outward);
    aggregates[index].coarse_factor = ldl_factor(row_sum + outward);
    aggregates[index].fine_factor = ldl_factor(row_sum + stiffness);
}

// The response of an aggregate moving as a whole, less what its children already give by moving alone. Where mass
// dominates, the two are equal and the level adds nothing.
fn aggregate_correction(index: u32, residual: vec3f) -> vec3f {
    return ldl_solve(aggregates[index].coarse_factor, residual) - ldl_solve(aggregates[index].fine_factor, residual);
}

// Leaves in each cluster the sum of its own and its ancestors' corrections. Sums are linear, so the clusters' residuals
// can take this iteration's step before the vertices do.
fn precondition_clusters(clusters: Level, alpha: f32, beta: f32, thread: u32) {
    for (var index = clusters.first + thread; index < clusters.first + clusters.count; index += CLOTH_THREADS) {
        var direction_product = aggregates[index].product.xyz;
        if beta != 0.0 {
            direction_product += beta * aggregates[index].direction_product;
        }
        let residual = aggregates[index].residual.xyz - alpha * direction_product;
        aggregates[index].direction_product = direction_product;
        aggregates[index].residual = vec4f(residual, 0.0);
        aggregates[index].correction = aggregate_correction(index, residual);
    }

    var level = clusters;
    while level.count > 1u {
        storageBarrier();
        let above = level_above(level);
        for (var parent = thread; parent < above.count; parent += CLOTH_THREADS) {
            var residual = vec3f();
            let range = children(level, parent);
            for (var child = range.x; child < range.y; child++) {
                residual += aggregates[child].residual.xyz;
            }
            aggregates[above.first + parent].residual = vec4f(residual, 0.0);
            aggregates[above.first + parent].correction = aggregate_correction(above.first + parent, residual);
        }
        level = above;
    }
    storageBarrier();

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
