// Teleports cloths rigidly, with their velocities and history. Positions end relative to the whole metres of the
// destination, which the CPU then writes as the cloth's origin.

//#import character/types
//#import common/tile
//#import common/transform
//#import common/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> teleports: array<Teleport>;
@group(0) @binding(3) var<storage, read_write> particles: array<Particle>;

fn reorient(teleport: Teleport, v: vec3f) -> vec3f {
    return rotate(teleport.end.rotation, to_local(Frame(vec3f(), teleport.start.rotation), v));
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let teleport = teleports[tile.cloth];
    let start = frame_of(teleport.start, cloths[tile.cloth].state.origin).position;
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y && teleport.is_pending != 0u; vertex++) {
        var particle = particles[vertex];
        particle.position = teleport.end.fraction + reorient(teleport, particle.position - start);
        particle.velocity = reorient(teleport, particle.velocity);
        particle.position_change = reorient(teleport, particle.position_change);
        particle.velocity_change = reorient(teleport, particle.velocity_change);
        particle.reaction = reorient(teleport, particle.reaction);
        particle.slip = reorient(teleport, particle.slip);
        particle.displacement = reorient(teleport, particle.displacement);
        particle.side_state[0] = vec4f(reorient(teleport, particle.side_state[0].xyz), particle.side_state[0].w);
        particle.side_state[1] = vec4f(reorient(teleport, particle.side_state[1].xyz), particle.side_state[1].w);
        particles[vertex] = particle;
    }
}
