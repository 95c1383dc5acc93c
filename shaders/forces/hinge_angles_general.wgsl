// As `hinge_angles`, for any model and material, at the trial positions.

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> laws: array<Law>;
@group(0) @binding(2) var<storage> hinges: array<Hinge>;
@group(0) @binding(3) var<storage> trials: array<Trial>;
@group(0) @binding(4) var<storage> memories: array<vec4f>;
@group(0) @binding(5) var<storage, read_write> bends: array<f32>;

fn shape_between(a: vec3f, b: vec3f, c: vec3f, d: vec3f) -> HingeShape {
    return HingeShape(b - a, c - a, d - a);
}

fn bending_rate(shape: HingeShape, rate: HingeShape, least: f32) -> f32 {
    return turning_rate(shape.edge, shape.first_tip, rate.edge, rate.first_tip, least)
        - turning_rate(shape.edge, shape.second_tip, rate.edge, rate.second_tip, least);
}

// The angle at which a linear, elastic hinge would have the same moment.
fn felt_angle(cloth: u32, index: u32) -> f32 {
    let hinge = hinges[index];
    let v = hinge.vertices;
    var shape = shape_between(trials[v.x].position, trials[v.y].position, trials[v.z].position, trials[v.w].position);
    var angle = bend_angle(shape, hinge.rest_angle);
    if laws[cloth].plate == PLATE_LINEAR {
        let reference = shape_between(trials[v.x].reference, trials[v.y].reference, trials[v.z].reference, trials[v.w].reference);
        let moved = HingeShape(shape.edge - reference.edge, shape.first_tip - reference.first_tip, shape.second_tip - reference.second_tip);
        angle = bending_rate(reference, moved, hinge.least_cross);
        shape = reference;
    }
    if laws[cloth].hysteresis > 0.0 || laws[cloth].yield_curvature > 0.0 {
        let entry = laws[cloth].hinge_memories + HINGE_MEMORIES * index;
        angle = with_memory(angle - memories[entry + 1u].x, memories[entry], laws[cloth].hysteresis).x;
    }
    var slope = 1.0;
    if laws[cloth].has_curves != 0u {
        let width = hinge_width(hinge, shape.edge);
        let curved = on_curve(cloth, 3u, angle / width);
        angle = curved.x * width;
        slope = curved.y;
    }
    let rate = shape_between(trials[v.x].velocity, trials[v.y].velocity, trials[v.z].velocity, trials[v.w].velocity);
    return angle + slope * laws[cloth].damping * bending_rate(shape, rate, hinge.least_cross);
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    for (var hinge = tile.first_hinge + thread; hinge < tile.hinge_end; hinge += TILE_THREADS) {
        let angle = felt_angle(tile.cloth, hinge);
        let first = hinges[hinge].share * angle + bends[BEND_SIZE * hinge + BEND_TILT];
        bends[BEND_SIZE * hinge] = first;
        bends[BEND_SIZE * hinge + 1u] = angle - first;
    }
}
