// Teleports cloths. Their positions end relative to the whole metres of the jump's end, which the
// CPU then writes as their origin.

//#import character/types
//#import common/tile
//#import common/transform
//#import common/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> teleports: array<Teleport>;
@group(0) @binding(3) var<storage, read_write> particles: array<Particle>;

fn turned(jump: Teleport, v: vec3f) -> vec3f {
    return rotate(jump.end.rotation, into_frame(Frame(vec3f(), jump.start.rotation), v));
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let jump = teleports[tile.cloth];
    let start = frame_of(jump.start, cloths[tile.cloth].state.origin).position;
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y && jump.is_pending != 0u; vertex++) {
        var particle = particles[vertex];
        particle.position = jump.end.fraction + turned(jump, particle.position - start);
        particle.velocity = turned(jump, particle.velocity);
        particle.position_change = turned(jump, particle.position_change);
        particle.velocity_change = turned(jump, particle.velocity_change);
        particle.reaction = turned(jump, particle.reaction);
        particle.slip = turned(jump, particle.slip);
        particle.displacement = turned(jump, particle.displacement);
        particle.side_state[0] = vec4f(turned(jump, particle.side_state[0].xyz), particle.side_state[0].w);
        particle.side_state[1] = vec4f(turned(jump, particle.side_state[1].xyz), particle.side_state[1].w);
        particles[vertex] = particle;
    }
}
