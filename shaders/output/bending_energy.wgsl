// The bending energy of one answer's share of its tile's hinges, from their last moments.

//#import common/types
//#import output/query

fn bending_energy(answer: u32) -> f32 {
    let tile = asked_tile(answer);
    var energy = 0.0;
    for (var hinge = tile.first_hinge + answer % TILE_RESULTS; hinge < tile.hinge_end; hinge += TILE_RESULTS) {
        let first = HINGE_WORDS * hinge;
        energy += 0.5 * hinge_state[first + HINGE_MOMENT] * (hinge_state[first] + hinge_state[first + 1u]);
    }
    return energy;
}
