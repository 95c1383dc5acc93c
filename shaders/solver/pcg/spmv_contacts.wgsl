// Before each sparse matrix-vector product (SpMV): the term of each contact between cloths, which has no block in the
// matrix. Without this dispatch, each of a contact's four points finds the term for itself.

//#import collision/types
//#import common/solve_phase
//#import common/tile
//#import common/types
//#import solver/pcg/contact_rows

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> scratch: array<vec3f>;
@group(0) @binding(3) var<storage, read_write> contacts: array<Contact>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let phase = cloths[tile.cloth].state.phase;
    if phase != PHASE_DONE {
        multiply_contacts(thread_vertices(tile, thread), phase);
    }
}
