// Gives a cloth a share of its owner's change of velocity, so that it feels only the rest. It
// changes the history as if the cloth had always moved so, which BDF2 follows exactly.

//#import common/tile
//#import common/transform
//#import common/types
//#import common/uniforms
//#import forces/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> cloth_inputs: array<ClothInputs>;
@group(0) @binding(3) var<storage, read_write> particles: array<Particle>;

// How far a point at `lever` is taken by a small turn, given as axis times angle.
fn chord(turn: vec3f, lever: vec3f) -> vec3f {
    let across = cross(turn, lever);
    return across + cross(turn, across / 2.0 + cross(turn, across) / 6.0);
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let drive = cloth_inputs[tile.cloth];
    let centre = frame_along(drive.motion, substep.progress.x, cloths[tile.cloth].state.origin).position;
    let is_first = substep.progress.x == 0.0;
    let shifts = mat2x3f(select(drive.velocity, drive.last_velocity, is_first), drive.velocity) * substep.duration;
    let turns = mat2x3f(select(drive.spin, drive.last_spin, is_first), drive.spin) * substep.duration;

    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y && drive.inertia_compensation != 0.0; vertex++) {
        let particle = &particles[vertex];
        let lever = (*particle).position - centre;
        let came = shifts[0] - chord(-turns[0], lever);
        let coriolis = chord(turns[0] + turns[1], substep.duration * (*particle).velocity - came);
        let boost = drive.inertia_compensation * (shifts[1] + chord(turns[1], lever) - came + coriolis);
        (*particle).velocity += boost / substep.duration;
        (*particle).position_change += boost;
    }
}
