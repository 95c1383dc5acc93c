// Writes the vertices that a renderer draws, at the displayed time and in the input's vertex order.

//#import common/tile
//#import common/types
//#import output/cloth_range
//#import output/interpolate
//#import output/types
//#import output/vertex_layout

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> particles: array<Particle>;
@group(0) @binding(3) var<storage> rows: array<Row>;
@group(0) @binding(4) var<storage> corners: array<Corner>;
@group(0) @binding(5) var<storage> pin_frames: array<PinFrame>;
@group(0) @binding(6) var<storage> outputs: array<OutputVertex>;
@group(0) @binding(7) var<storage, read_write> vertices: array<f32>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let mesh = cloth_vertex_range(tile.cloth);
    let origin = cloths[tile.cloth].state.origin;
    let is_paused = cloths[tile.cloth].setup.is_paused != 0u;
    for (var index = tile.first_output + thread; index < tile.output_end; index += TILE_THREADS) {
        let output = outputs[index];
        var position = output.offset;
        var normal = vec3f();
        var warp = vec3f();
        var pressure = 0.0;
        if output.source != NONE {
            let side_state = particles[output.source].side_state;
            pressure = (length(particles[output.source].reaction) + side_state[0].w + side_state[1].w)
                / rows[output.source].area;
            var centre = vec3f();
            let first = rows[output.source].first_corner;
            let end = rows[output.source].corner_end;
            var spoke = vec3f();
            // The first turn finds the centre, so that the query is compiled once. Each later one closes the triangle of
            // the corner before it.
            for (var turn = 0u; turn <= end - first + u32(first < end); turn++) {
                let corner = first + max(turn, 1u) - 1u;
                let vertex = select(corners[select(first, corner, corner < end)].neighbour, output.source, turn == 0u);
                let next = interpolated_position(vertex, origin, is_paused) - centre;
                if turn == 0u {
                    centre = next;
                    continue;
                }
                let before = max(corner, first + 1u) - 1u;
                let gradient = corners[before].gradient;
                normal += cross(spoke, next) * f32(any(gradient != vec2f()));
                if corner == output.corner + 1u {
                    warp = spoke * gradient.x + next * corners[before].next_gradient.x;
                }
                spoke = next;
            }
            position += centre;
            position += origin;
        }
        let own = index - mesh.first_output;
        store_vertex(mesh, own, position, normal, warp);
        vertices[tangent_index(mesh, own) + 3u] = output.handedness;
        vertices[pressure_index(mesh, own)] = pressure;
    }
}
