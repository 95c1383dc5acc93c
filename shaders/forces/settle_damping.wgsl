// While cloth is being sewn or settled: drags it, and takes off some of its weight.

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
    let drive = cloth_inputs[tile.cloth];
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let scale = implicit_step_size(tile.cloth) * rows[vertex].mass_area * cloths[tile.cloth].setup.density;
        let relative = scratch[at(PREDICTED_VELOCITY, vertex)] - drive.velocity;
        scratch[at(EXTERNAL_IMPULSE, vertex)] -= scale * (drive.drag * relative + drive.weight_relief * substep.gravity);
        scratch[at(GROUNDED, vertex)] += vec3f(scale * drive.drag);
    }
}
