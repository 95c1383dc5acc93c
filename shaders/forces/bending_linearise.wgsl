// Extrapolates the bending force from the evaluation point to the predicted state, by bending's part of the matrix.
// `membrane_general` does the same for the membrane.

//#import common/tile
//#import common/types
//#import forces/general_path
//#import forces/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> corners: array<Corner>;
@group(0) @binding(4) var<storage> far_entries: array<FarEntry>;
@group(0) @binding(5) var<storage, read_write> evaluations: array<ForceEvaluation>;
@group(0) @binding(6) var<storage> materials: array<Material>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let setup = cloths[tile.cloth].setup;
    if setup.bending_in_matrix == BENDING_EXPLICIT || skips_general_path(tile.cloth, tile.first_vertex) {
        return;
    }
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let row = rows[vertex];
        let own = evaluations[vertex].delta;
        var sum = vec3f();
        for (var corner = row.first_corner; corner < row.corner_end; corner++) {
            sum += corners[corner].bending * (evaluations[corners[corner].neighbour].delta - own);
        }
        for (var far = row.first_far; far < row.far_end && setup.bending_in_matrix == BENDING_FAR; far++) {
            sum += bitcast<f32>(far_entries[far].pair.y) * (evaluations[far_entries[far].pair.x].delta - own);
        }
        evaluations[vertex].force += (evaluations[vertex].step_size + setup.damping) * sum;
    }
}
