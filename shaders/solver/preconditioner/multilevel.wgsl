// The multilevel preconditioner above the vertices: each node adds a uniform correction to its vertices.

//#import common/math
//#import common/reduction

// Moving a node as a whole, less what its parts already give by moving alone. Where mass
// dominates, the two are equal and the level adds nothing.
fn node_correction(node: u32, residual: vec3f) -> vec3f {
    return solve_factored(aggregates[node].whole_factor, residual) - solve_factored(aggregates[node].parts_factor, residual);
}

// Sums are linear, so the clusters' residuals can take this iteration's step before the vertices do.
fn precondition_clusters(clusters: Level, alpha: f32, beta: f32, thread: u32) {
    for (var node = clusters.first + thread; node < clusters.first + clusters.count; node += CLOTH_THREADS) {
        var direction_product = aggregates[node].product.xyz;
        if beta != 0.0 {
            direction_product += beta * aggregates[node].direction_product;
        }
        let residual = aggregates[node].residual.xyz - alpha * direction_product;
        aggregates[node].direction_product = direction_product;
        aggregates[node].residual = vec4f(residual, 0.0);
        aggregates[node].correction = node_correction(node, residual);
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
            aggregates[above.first + parent].correction = node_correction(above.first + parent, residual);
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
