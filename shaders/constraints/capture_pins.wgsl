// Runs when pins change: stores each newly pinned vertex's displayed position in its pin's frame.

//#import common/tile
//#import common/transform
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> pin_frames: array<PinFrame>;
@group(0) @binding(4) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        particles[vertex].blend = 0.0;
        let pin_tag = rows[vertex].pin_tag;
        if pin_tag != particles[vertex].pin_tag {
            let frame = frame_of(pin_frames[pin_slot(pin_tag)].interpolated, cloths[tile.cloth].state.origin);
            let interpolated = particles[vertex].position - substep.lead * particles[vertex].displacement;
            particles[vertex].pin_offset = to_local(frame, interpolated);
            particles[vertex].pin_tag = pin_tag;
        }
    }
}
