// While cloth is being sewn or settled: drags it, and takes off some of its weight.

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> drives: array<Drive>;
@group(0) @binding(3) var<storage> rows: array<Row>;
@group(0) @binding(4) var<storage, read_write> work: array<vec3f>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let drive = drives[tile.cloth];
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let scale = implicit_span(tile.cloth) * rows[vertex].mass_area * cloths[tile.cloth].setup.density;
        let relative = work[at(PREDICTED_VELOCITY, vertex)] - drive.velocity;
        work[at(OUTER_IMPULSE, vertex)] -= scale * (drive.drag * relative + drive.lift * substep.gravity);
        work[at(GROUNDED, vertex)] += vec3f(scale * drive.drag);
    }
}
