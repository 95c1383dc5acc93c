// Joins cloths that touch into islands.

// Expects from the kernel: island_parents.

// Lock-free union-find. A parent never has a higher index than its child, so an island's root is its lowest cloth.
fn union_islands(a: u32, b: u32) {
    var ends = vec2u(min(a, b), max(a, b));
    while ends.x != ends.y && atomicLoad(&island_parents[ends.y]) != ends.x {
        let former = atomicMin(&island_parents[ends.y], ends.x);
        ends = select(vec2u(min(former, ends.x), max(former, ends.x)), vec2u(), former == ends.y);
    }
}
