// Which cloths the kernels of the general force path work on: those that need that path, while they are awake.

//#import forces/types
// Expects from the kernel: evaluations, materials.

// `vertex` is any vertex of the cloth.
fn skips_general_path(cloth: u32, vertex: u32) -> bool {
    return materials[cloth].is_general == 0u || evaluations[vertex].sleep_count == SLEEPING_EVALUATIONS;
}
