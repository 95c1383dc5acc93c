// Damps cloth that is being sewn or settled, and cancels part of its weight.

//#import common/history
//#import common/scratch
//#import common/tile
//#import common/types
//#import common/uniforms
//#import forces/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> cloth_inputs: array<ClothInputs>;
@group(0) @binding(3) var<storage> rows: array<Row>;
@group(0) @binding(4) var<storage, read_write> scratch: array<vec3f>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let inputs = cloth_inputs[tile.cloth];
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let scale = implicit_step_size(tile.cloth) * rows[vertex].mass_area * cloths[tile.cloth].setup.density;
        let relative = scratch[scratch_index(PREDICTED_VELOCITY, vertex)] - inputs.velocity;
        scratch[scratch_index(EXTERNAL_IMPULSE, vertex)] -= scale
            * (inputs.drag * relative + inputs.weight_relief * substep.gravity);
        scratch[scratch_index(ROW_SUM, vertex)] += vec3f(scale * inputs.drag);
    }
}
