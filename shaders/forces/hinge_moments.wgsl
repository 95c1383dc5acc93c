// Bending, second pass: each hinge's moment, from the curvature of its two triangles.

//#import common/math
//#import common/tile
//#import common/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> hinges: array<Hinge>;
@group(0) @binding(3) var<storage, read_write> hinge_state: array<f32>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if cloths[tile.cloth].state.is_asleep != 0u {
        return;
    }
    for (var hinge = tile.first_hinge + thread; hinge < tile.hinge_end; hinge += TILE_THREADS) {
        let own = HINGE_WORDS * hinge;
        let others = hinges[hinge].others;
        let coupled = hinges[hinge].other_stiffness
            * vec4f(hinge_state[others.x], hinge_state[others.y], hinge_state[others.z], hinge_state[others.w]);
        let moments = hinges[hinge].stiffness * vec2f(hinge_state[own], hinge_state[own + 1u])
            + coupled.xz + coupled.yw;
        hinge_state[own + HINGE_MOMENT] = mix(moments.y, moments.x, hinges[hinge].share);
        // One Jacobi sweep towards equal moments on both sides, as in Morley's plate element. It never raises the
        // energy.
        let tilt = hinge_state[own + HINGE_TILT] - hinges[hinge].relaxation * (moments.x - moments.y);
        hinge_state[own + HINGE_TILT] = select(0.0, tilt, is_finite(tilt));
    }
}
