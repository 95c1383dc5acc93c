// Restores the scratch fields before each later Newton iteration, and warm-starts it from the last one's solution.

//#import common/scratch
//#import common/tile
//#import common/types
//#import solver/newton_fields

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> newton_saved: array<vec3f>;
@group(0) @binding(2) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(3) var<storage, read_write> cloths: array<Cloth>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        for (var index = 0u; index < NEWTON_FIELDS; index++) {
            scratch[scratch_index(saved_field(index), vertex)] = newton_saved[NEWTON_FIELDS * vertex + index];
        }
        scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)] = scratch[scratch_index(SOLUTION, vertex)];
        // Undoes the move of the origin, which `solver/pcg/init` will make again.
        if vertex == cloths[tile.cloth].setup.first_vertex {
            cloths[tile.cloth].state.origin -= cloths[tile.cloth].state.origin_shift;
        }
    }
}
