//#import common/uniforms

fn is_fresh(cloth: u32) -> bool {
    return substep.is_multistep != 0u && cloths[cloth].setup.restart_at == substep.index;
}

// BDF2 starts from x̂ = x + Δx/3 and v̂ = v + Δv/3; backward Euler from x and v.
fn history_weight(cloth: u32) -> f32 {
    return select(substep.history.x, 0.0, is_fresh(cloth));
}

fn velocity_history_weight(cloth: u32) -> f32 {
    return select(substep.history.y, 0.0, is_fresh(cloth));
}

fn implicit_step_size(cloth: u32) -> f32 {
    return select(substep.step_size, substep.duration, is_fresh(cloth));
}
