// Sealed air's term of the sparse matrix-vector product (SpMV). It is h² k g gᵀ for each closed piece, with the air's
// stiffness k and the volume's gradient g. That is dense but of rank one, so it takes a dot product and no storage.

//#import common/aggregate
//#import common/constraint_filter
//#import common/reduction
//#import common/scratch
//#import common/solve_phase
//#import common/uniforms
//#import forces/sealed_table
//#import solver/pcg/active_rows
// Expects from the kernel: aggregates, cloths, scratch.

// A chunk's part of g·z, the change of volume.
fn chunk_volume_change(table: SealedTable, cloth: u32, chunk: u32) -> f32 {
    let range = vec2u(scratch[table.chunks + chunk].xy);
    var sum = 0.0;
    for (var index = range.x; index < range.y; index++) {
        let fan = u32(scratch[table.order + index].x);
        let z = scratch[scratch_index(PRECONDITIONED_RESIDUAL, fan_vertex(table, cloth, fan))];
        sum += dot(scratch[table.gradients + fan], z);
    }
    return sum;
}

// Adds to PRODUCT for the cluster that starts at the cloth's vertex `first`, and to that cluster's sums.
fn add_sealed_terms(table: SealedTable, cloth: u32, first: u32, phase: u32, component: u32) {
    let start = cloths[cloth].setup.first_vertex;
    let end = min(first + CLUSTER_VERTICES, cloths[cloth].setup.vertex_count);
    var sums = vec4f();
    for (var own = first; own < end; own++) {
        let vertex = start + own;
        let constraint = load_filter(vertex);
        if is_multiplied(vertex, constraint, phase, component) {
            let product = weighted_gradient(table, own);
            scratch[scratch_index(PRODUCT, vertex)] += product;
            let curvature = dot(scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)], product);
            sums += vec4f(apply_filter(constraint, product), curvature);
        }
    }
    aggregates[cluster_aggregate(cloth, start + first)].product += sums;
}

// Every thread of a workgroup must call this for a sealed cloth, after the rest of the product.
fn multiply_sealed_air(cloth: u32, phase: u32, component: u32, thread: u32) {
    let table = sealed_table(cloth);
    for (var chunk = thread; chunk < table.chunk_count; chunk += CLOTH_THREADS) {
        scratch[table.partial_sums + chunk] = vec3f(chunk_volume_change(table, cloth, chunk));
    }
    storageBarrier();
    for (var piece = thread; piece < table.piece_count; piece += CLOTH_THREADS) {
        scratch[table.factors + piece] = scratch[table.states + piece].z * sum_chunks(table, piece);
    }
    storageBarrier();
    let count = cloths[cloth].setup.vertex_count;
    for (var first = CLUSTER_VERTICES * thread; first < count; first += CLUSTER_VERTICES * CLOTH_THREADS) {
        add_sealed_terms(table, cloth, first, phase, component);
    }
}

// The same for each sealed cloth of an island, in the kernels that run many iterations.
fn multiply_island_air(leader: u32, phase: u32, component: u32, thread: u32) {
    if HAS_SEALED_AIR {
        for (var cloth = leader; cloth != NONE; cloth = make_uniform(cloths[cloth].state.next_member, thread)) {
            if make_uniform(u32(is_sealed(cloth)), thread) != 0u {
                multiply_sealed_air(cloth, phase, component, thread);
            }
        }
        storageBarrier();
    }
}
