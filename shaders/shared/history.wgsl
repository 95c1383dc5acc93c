// BDF2 starts from x̂ = x + Δx/3 and v̂ = v + Δv/3; backward Euler from x and v.
fn history_weight(cloth: u32) -> f32 {
    let first_order = substep.first_order != 0u || cloths[cloth].setup.restart_at == substep.index;
    return select(1.0 / 3.0, 0.0, first_order);
}

// h in x' = x̂ + h v' and M (v' - v̂) = h f'.
fn implicit_span(cloth: u32) -> f32 {
    return substep.duration * (1.0 - history_weight(cloth));
}
