// Collision filtering by layers and masks.

// Expects from the kernel: surfaces.

fn layers_collide(cloth: u32, other: u32) -> bool {
    return (surfaces[cloth].layers & surfaces[other].mask) != 0u
        && (surfaces[other].layers & surfaces[cloth].mask) != 0u;
}
