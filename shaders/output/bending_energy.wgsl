// The bending energy of one answer's share of its tile's hinges, from their last moments.

fn bending_energy(answer: u32) -> f32 {
    let tile = asked_tile(answer);
    var energy = 0.0;
    for (var hinge = tile.first_hinge + answer % TILE_ANSWERS; hinge < tile.hinge_end; hinge += TILE_ANSWERS) {
        let first = BEND_SIZE * hinge;
        energy += 0.5 * bends[first + BEND_MOMENT] * (bends[first] + bends[first + 1u]);
    }
    return energy;
}
