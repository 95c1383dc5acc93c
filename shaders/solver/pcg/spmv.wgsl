// The sparse matrix-vector product (SpMV) PRODUCT = A · PRECONDITIONED_RESIDUAL, with each cluster's sums for the
// reduction. The pass index is 1 if `spmv_contacts` has run.

//#import collision/types
//#import common/aggregate
//#import common/solve_phase
//#import common/tile
//#import common/types
//#import common/uniforms
//#import solver/pcg/spmv_rows

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> blocks: array<Block>;
@group(0) @binding(4) var<storage> far_entries: array<FarEntry>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(6) var<storage, read_write> aggregates: array<Aggregate>;
@group(0) @binding(7) var<storage> contacts: array<Contact>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let phase = cloths[tile.cloth].state.phase;
    if phase == PHASE_DONE || phase == PHASE_CONVERGED {
        return;
    }
    let range = thread_vertices(tile, thread);
    let component = cloths[tile.cloth].state.component.number;
    let sums = cluster_sum(multiply_rows(tile.cloth, range, phase, component, pass_index.x != 0u), thread);
    if is_cluster_head(thread) && range.x < range.y {
        aggregates[cluster_aggregate(tile.cloth, range.x)].product = sums;
    }
}
