// Runs when pins change: a newly pinned vertex notes where it is shown, in its pin's frame.

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> anchors: array<Anchor>;
@group(0) @binding(4) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        particles[vertex].blend = 0.0;
        let holder = rows[vertex].holder;
        if holder != particles[vertex].holder {
            let frame = frame_of(anchors[anchor_slot(holder)].shown, cloths[tile.cloth].state.origin);
            let shown = particles[vertex].position - substep.lead * particles[vertex].travel;
            particles[vertex].grip = into_frame(frame, shown);
            particles[vertex].holder = holder;
        }
    }
}
