// The vector updates of a preconditioned conjugate gradient (PCG) iteration, with a workgroup for each tile.

//#import collision/types
//#import common/aggregate
//#import common/solve_phase
//#import common/tile
//#import common/types
//#import solver/pcg/step_rows

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(3) var<storage, read_write> aggregates: array<Aggregate>;
@group(0) @binding(4) var<storage, read_write> contacts: array<Contact>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let phase = cloths[tile.cloth].state.phase;
    if phase == PHASE_DONE {
        return;
    }
    let range = thread_vertices(tile, thread);
    let state = cloths[tile.cloth].state;
    let sums = cluster_sum(update_rows(tile.cloth, range, phase, state.component.number, state.alpha, state.beta), thread);
    if is_cluster_head(thread) && range.x < range.y {
        aggregates[cluster_aggregate(tile.cloth, range.x)].residual = sums;
    }
}
