// Saves the scratch fields before the first Newton iteration.

//#import common/scratch
//#import common/tile
//#import common/types
//#import solver/newton_fields

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> scratch: array<vec3f>;
@group(0) @binding(2) var<storage, read_write> newton_saved: array<vec3f>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        for (var index = 0u; index < NEWTON_FIELDS; index++) {
            newton_saved[NEWTON_FIELDS * vertex + index] = scratch[scratch_index(saved_field(index), vertex)];
        }
    }
}
