// The bending energy of one query result's part of a tile's hinges, from their last moments.

//#import common/types
//#import output/query
// Expects from the kernel: hinge_state.

fn bending_energy(result: u32) -> f32 {
    let tile = query_tile(result);
    var energy = 0.0;
    for (var hinge = tile.first_hinge + result % TILE_RESULTS; hinge < tile.hinge_end; hinge += TILE_RESULTS) {
        let first = HINGE_WORDS * hinge;
        energy += 0.5 * hinge_state[first + HINGE_MOMENT] * (hinge_state[first] + hinge_state[first + 1u]);
    }
    return energy;
}
