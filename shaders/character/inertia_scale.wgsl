// Inertia scaling: gives a cloth a fraction of its owner's change of velocity, so that it feels only the rest. The
// history changes as if the cloth had always moved so, which BDF2 follows exactly.

//#import common/tile
//#import common/transform
//#import common/types
//#import common/uniforms
//#import forces/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> cloth_inputs: array<ClothInputs>;
@group(0) @binding(3) var<storage, read_write> particles: array<Particle>;

// The displacement of a point at `arm` under a small rotation, given as axis times angle. Exact to third order.
fn rotation_displacement(rotation: vec3f, arm: vec3f) -> vec3f {
    let across = cross(rotation, arm);
    return across + cross(rotation, across / 2.0 + cross(rotation, across) / 6.0);
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let inputs = cloth_inputs[tile.cloth];
    let centre = interpolate_frame(inputs.motion, substep.progress.x, cloths[tile.cloth].state.origin).position;
    let is_first = substep.progress.x == 0.0;
    let translations = mat2x3f(select(inputs.velocity, inputs.last_velocity, is_first), inputs.velocity)
        * substep.duration;
    let rotations = mat2x3f(select(inputs.spin, inputs.last_spin, is_first), inputs.spin) * substep.duration;

    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y && inputs.inertia_compensation != 0.0; vertex++) {
        let particle = &particles[vertex];
        let arm = (*particle).position - centre;
        let last_displacement = translations[0] - rotation_displacement(-rotations[0], arm);
        let coriolis = rotation_displacement(
            rotations[0] + rotations[1],
            substep.duration * (*particle).velocity - last_displacement,
        );
        let boost = inputs.inertia_compensation
            * (translations[1] + rotation_displacement(rotations[1], arm) - last_displacement + coriolis);
        (*particle).velocity += boost / substep.duration;
        (*particle).position_change += boost;
    }
}
