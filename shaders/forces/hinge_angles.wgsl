// Bending, first pass: splits each hinge's dihedral angle, with its viscous part, between its two triangles.

//#import common/scratch
//#import common/tile
//#import common/types
//#import forces/dihedral

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> hinges: array<Hinge>;
@group(0) @binding(3) var<storage> scratch: array<vec3f>;
@group(0) @binding(4) var<storage, read_write> hinge_state: array<f32>;

fn load_hinge_shape(field: u32, vertices: vec4u) -> HingeShape {
    let base = scratch[scratch_index(field, vertices.x)];
    return HingeShape(
        scratch[scratch_index(field, vertices.y)] - base,
        scratch[scratch_index(field, vertices.z)] - base,
        scratch[scratch_index(field, vertices.w)] - base,
    );
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if cloths[tile.cloth].state.is_asleep != 0u || cloths[tile.cloth].setup.is_general != 0u {
        return;
    }
    let damping = cloths[tile.cloth].setup.damping;
    for (var hinge = tile.first_hinge + thread; hinge < tile.hinge_end; hinge += TILE_THREADS) {
        let vertices = hinges[hinge].vertices;
        let shape = load_hinge_shape(PREDICTED_POSITION, vertices);
        var angle = bend_angle(shape, hinges[hinge].rest_angle);
        if damping > 0.0 {
            let rate = load_hinge_shape(PREDICTED_VELOCITY, vertices);
            let min_cross = hinges[hinge].min_cross;
            angle += damping * (angular_rate(shape.edge, shape.first_tip, rate.edge, rate.first_tip, min_cross)
                - angular_rate(shape.edge, shape.second_tip, rate.edge, rate.second_tip, min_cross));
        }
        let first = hinges[hinge].share * angle + hinge_state[HINGE_WORDS * hinge + HINGE_TILT];
        hinge_state[HINGE_WORDS * hinge] = first;
        hinge_state[HINGE_WORDS * hinge + 1u] = angle - first;
    }
}
