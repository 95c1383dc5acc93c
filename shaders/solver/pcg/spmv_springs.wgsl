// After each sparse matrix-vector product (SpMV): adds the far springs, which follow no mesh edge.

//#import common/aggregate
//#import common/solve_phase
//#import common/tile
//#import common/types
//#import forces/types
//#import solver/pcg/spring_rows

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> springs: array<HalfSpring>;
@group(0) @binding(3) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(4) var<storage, read_write> aggregates: array<Aggregate>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let phase = cloths[tile.cloth].state.phase;
    if phase == PHASE_DONE || phase == PHASE_CONVERGED || !has_springs(tile.first_vertex, tile.vertex_end) {
        return;
    }
    let range = thread_vertices(tile, thread);
    let sums = cluster_sum(multiply_springs(range, phase, cloths[tile.cloth].state.component.number), thread);
    if is_cluster_head(thread) && range.x < range.y {
        aggregates[cluster_aggregate(tile.cloth, range.x)].product += sums;
    }
}
