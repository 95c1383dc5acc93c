// The cloth that leads an island: the root of its union-find tree.

// Expects from the kernel: island_parents.

fn find_leader(cloth: u32) -> u32 {
    var leader = cloth;
    while island_parents[leader] != leader {
        leader = island_parents[leader];
    }
    return leader;
}
