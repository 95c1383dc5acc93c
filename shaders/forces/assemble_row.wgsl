// The entry point of both assembly kernels. It adds air drag and contacts to each vertex's row, and factors the
// diagonal block for the block Jacobi preconditioner.

//#import common/aggregate
//#import common/constraint_filter
//#import common/history
//#import common/math
//#import common/scratch
//#import common/symmetric_matrix
//#import common/tile
//#import common/types
//#import common/uniforms
//#import forces/aerodynamics
//#import forces/galerkin
// Expects from the kernel: aggregates, cloths, rows, scratch, tiles, gather_row(), IS_GENERAL_PATH.

// What `gather_row` sums over the elements at a vertex.
struct RowForces {
    force: vec3f,
    // The part of the diagonal block of h D + h² K that has no other block in the row.
    far_stiffness: mat3x3f,
    air_resistance: mat3x3f,
}

fn store_packed(field: u32, vertex: u32, packed: Packed3x3) {
    scratch[scratch_index(field, vertex)] = packed.diagonal;
    scratch[scratch_index(field + 1u, vertex)] = packed.below;
}

fn cluster_sum_packed(packed: mat2x3f, thread: u32) -> Packed3x3 {
    return Packed3x3(cluster_sum(vec4f(packed[0], 0.0), thread).xyz, cluster_sum(vec4f(packed[1], 0.0), thread).xyz);
}

fn cluster_sum_symmetric(m: mat3x3f, thread: u32) -> Packed3x3 {
    let packed = pack_symmetric(m);
    return cluster_sum_packed(mat2x3f(packed.diagonal, packed.below), thread);
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if cloths[tile.cloth].state.is_asleep != 0u || cloths[tile.cloth].setup.is_general != u32(IS_GENERAL_PATH) {
        return;
    }
    let setup = cloths[tile.cloth].setup;
    let step_size = implicit_step_size(tile.cloth);
    var cluster_residual = vec4f();
    var cluster_row_sum = mat3x3f();
    var cluster_stiffness = mat3x3f();
    var block_sums = BlockSums();

    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let position = scratch[scratch_index(PREDICTED_POSITION, vertex)];
        let velocity = scratch[scratch_index(PREDICTED_VELOCITY, vertex)];
        let sums = gather_row(vertex, setup, step_size, position, velocity);
        // Tells a GPU's compiler that no sum is carried through `gather_row`, which saves it registers.
        if THREAD_VERTICES == 1u {
            cluster_residual = vec4f();
            cluster_row_sum = mat3x3f();
            cluster_stiffness = mat3x3f();
            block_sums = BlockSums();
        }

        let airflow = (1.0 - setup.wind_shielding) * wind_at(cloths[tile.cloth].state.origin, position)
            + setup.air_velocity - velocity;
        let drag = sums.air_resistance * (0.5 * substep.air_density * length(airflow));
        // Twice the drag is the derivative of a force that is quadratic in speed.
        let row_sum = unpack_symmetric(load_packed(ROW_SUM, vertex)) + (2.0 * step_size) * drag;
        let external_impulse = scratch[scratch_index(EXTERNAL_IMPULSE, vertex)] + step_size * drag * airflow;
        var residual = external_impulse + step_size * sums.force;
        var contact_block = mat3x3f();
        if scratch[scratch_index(CONSTRAINED, vertex)].y >= 0.0 {
            residual += scratch[scratch_index(RESIDUAL, vertex)];
            contact_block = unpack_symmetric(load_packed(BLOCK_FACTOR, vertex));
        }

        let free = filter_matrix(load_filter(vertex));
        let constrained = IDENTITY - free;
        block_sums = sum_blocks(block_sums, vertex, setup.first_vertex);
        let stiffness = sums.far_stiffness + unpack_symmetric(Packed3x3(block_sums.all[0], block_sums.all[1]));
        let constrained_stiffness = constrained * (row_sum + stiffness) * constrained;
        let free_row_sum = free * (row_sum + contact_block) * free;
        let free_stiffness = free * stiffness * free;

        store_packed(ROW_SUM, vertex, pack_symmetric(row_sum));
        store_packed(BLOCK_FACTOR, vertex, ldl_factor(free_row_sum + free_stiffness + constrained_stiffness));
        scratch[scratch_index(EXTERNAL_IMPULSE, vertex)] = external_impulse;
        scratch[scratch_index(RESIDUAL, vertex)] = residual;
        cluster_residual +=
            vec4f(free * residual, dot(residual, scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)]));
        // To its cluster, a constrained vertex or a contact is a spring to a fixed point.
        cluster_row_sum += free_row_sum + constrained_stiffness;
        cluster_stiffness += free_stiffness;
    }

    cluster_residual = cluster_sum(cluster_residual, thread);
    let row_sum = cluster_sum_symmetric(cluster_row_sum, thread);
    let stiffness = cluster_sum_symmetric(cluster_stiffness, thread);
    let outward = array(
        cluster_sum_packed(block_sums.outward[0], thread),
        cluster_sum_packed(block_sums.outward[1], thread),
        cluster_sum_packed(block_sums.outward[2], thread),
    );
    if is_cluster_head(thread) && range.x < range.y {
        let aggregate = cluster_aggregate(tile.cloth, range.x);
        aggregates[aggregate].residual = cluster_residual;
        aggregates[aggregate].row_sum = row_sum;
        aggregates[aggregate].stiffness = stiffness;
        aggregates[aggregate].outward = outward;
    }
}
