// Writes what a renderer draws, in the input's vertex order: for each cloth, all its positions,
// then its normals, its tangents and its contact pressures.

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> particles: array<Particle>;
@group(0) @binding(3) var<storage> rows: array<Row>;
@group(0) @binding(4) var<storage> corners: array<Corner>;
@group(0) @binding(5) var<storage> anchors: array<Anchor>;
@group(0) @binding(6) var<storage> outputs: array<Output>;
@group(0) @binding(7) var<storage, read_write> vertices: array<f32>;

fn store(first: u32, value: vec3f) {
    vertices[first] = value.x;
    vertices[first + 1u] = value.y;
    vertices[first + 2u] = value.z;
}

fn unit_or(v: vec3f, fallback: vec3f) -> vec3f {
    return select(fallback, unit(v), dot(v, v) > 1e-30);
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let setup = cloths[tile.cloth].setup;
    let origin = cloths[tile.cloth].state.origin;
    for (var index = tile.first_output + thread; index < tile.output_end; index += TILE_THREADS) {
        let output = outputs[index];
        var position = output.offset;
        var normal = vec3f();
        var warp = vec3f();
        var pressure = 0.0;
        if output.source != NONE {
            let centre = shown_position(output.source, origin);
            position += centre;
            position += origin;
            let sides = particles[output.source].sides;
            pressure = (length(particles[output.source].reaction) + sides[0].w + sides[1].w) / rows[output.source].area;
            let first = rows[output.source].first_corner;
            let end = rows[output.source].corner_end;
            let first_spoke = shown_position(corners[first].neighbour, origin) - centre;
            var spoke = first_spoke;
            for (var corner = first; corner < end; corner++) {
                var next = first_spoke;
                if corner + 1u < end {
                    next = shown_position(corners[corner + 1u].neighbour, origin) - centre;
                }
                let gradient = corners[corner].gradient;
                normal += cross(spoke, next) * f32(any(gradient != vec2f()));
                if corner == output.corner {
                    warp = spoke * gradient.x + next * corners[corner].next_gradient.x;
                }
                spoke = next;
            }
        }
        normal = unit_or(normal, vec3f(0.0, 1.0, 0.0));
        let across = select(vec3f(0.0, 0.0, 1.0), vec3f(1.0, 0.0, 0.0), abs(normal.z) > 0.9);
        let tangent = unit_or(warp - normal * dot(normal, warp), unit(cross(normal, across)));

        let base = VERTEX_FLOATS * setup.first_output;
        let own = index - setup.first_output;
        store(base + 3u * own, position);
        store(base + 3u * (setup.output_count + own), normal);
        store(base + 6u * setup.output_count + 4u * own, tangent);
        vertices[base + 6u * setup.output_count + 4u * own + 3u] = output.handedness;
        vertices[base + 10u * setup.output_count + own] = pressure;
    }
}
