// Hysteresis by the memory parameters of Etzmuß (2002). Four internal strains relax towards the true strain at rates a
// decade apart. Each dissipates most at its own rate, so together they lose about the same fraction of a cycle's energy
// at any frequency between.

//#import common/uniforms
//#import tuning/forces

// The fraction of the way to the true strain that each internal strain moves in a substep.
fn relaxation_fractions() -> vec4f {
    return 1.0 - exp(-RELAXATION_RATES * substep.duration);
}

// The strain that would give the same stress with no hysteresis, and in y its derivative.
fn apply_hysteresis(strain: f32, internal: vec4f, hysteresis: f32) -> vec2f {
    let weight = hysteresis / LOSS_FACTOR_PER_WEIGHT;
    let transient = weight * relaxation_fractions() / (RELAXATION_RATES * substep.duration);
    let equilibrium = 1.0 - 2.0 * weight;
    return vec2f(equilibrium * strain + dot(transient, strain - internal), equilibrium + dot(transient, vec4f(1.0)));
}
