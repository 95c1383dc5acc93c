// The multistep integrator's coefficients for one cloth. A cloth with no history takes a backward Euler step.

//#import common/uniforms
// Expects from the kernel: cloths.

// True in the substep in which a cloth has no history for a multistep integrator to use.
fn is_restarting(cloth: u32) -> bool {
    return substep.is_multistep != 0u && cloths[cloth].setup.restart_at == substep.index;
}

// BDF2 starts from x̂ = x + Δx/3 and v̂ = v + Δv/3; backward Euler from x and v.
fn history_weight(cloth: u32) -> f32 {
    return select(substep.history.x, 0.0, is_restarting(cloth));
}

fn velocity_history_weight(cloth: u32) -> f32 {
    return select(substep.history.y, 0.0, is_restarting(cloth));
}

// h in x' = x̂ + h v', in seconds.
fn implicit_step_size(cloth: u32) -> f32 {
    return select(substep.step_size, substep.duration, is_restarting(cloth));
}
