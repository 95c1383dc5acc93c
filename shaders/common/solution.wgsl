// A vertex's Δv once the line search has run.

//#import common/scratch
//#import common/types
// Expects from the kernel: scratch.

fn solved_velocity_change(state: ClothState, vertex: u32) -> vec3f {
    let arm = scratch[scratch_index(PREDICTED_POSITION, vertex)] - state.centre;
    let rigid = state.linear_correction + cross(state.angular_correction, arm);
    return scratch[scratch_index(SOLUTION, vertex)]
        + state.alpha * scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)] + rigid;
}
