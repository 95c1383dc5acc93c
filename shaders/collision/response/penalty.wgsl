// The contact law: a damped penalty spring that stiffens exponentially as the gap closes.

//#import tuning/collision

// A contact force, linearised for the solve.
struct Penalty {
    // The force if the points move as predicted.
    force: f32,
    stiffness: f32,
}

// The depths are into the rest gap, at the start and as predicted. `inertia` is m/h².
fn contact_penalty(inertia: f32, modulus: f32, rest_gap: f32, start_depth: f32, predicted_depth: f32) -> Penalty {
    // A pair that starts deeper than the whole gap is brought out gradually.
    let excess = PENALTY_EXCESS_FRACTION * max(start_depth - rest_gap, 0.0);
    let depth = predicted_depth - excess;
    let before = clamp(start_depth - excess, 0.0, max(PENALTY_MAX_START_DEPTH * depth, 0.0));
    let soft = PENALTY_MIN_STIFFNESS * inertia;
    let hard = max(PENALTY_MIN_STIFFNESS_RATIO * soft, PENALTY_MAX_STIFFNESS * modulus);
    let scale = PENALTY_MAX_DEPTH * rest_gap / log(hard / soft);
    let base = soft * scale;

    // The tangent is taken where an isolated contact would end: at its present load plus the impact's.
    let load = base * (exp(clamp(min(before, depth), 0.0, PENALTY_MAX_DEPTH * rest_gap) / scale) - 1.0);
    let expected = min(load + inertia * max(depth - before, 0.0), hard * scale);
    let stiffness = (expected + base) / scale;
    let damping = CONTACT_DAMPING * stiffness * (depth - before);
    return Penalty(
        expected + stiffness * (depth - scale * log(1.0 + expected / base)) + damping,
        (1.0 + CONTACT_DAMPING) * stiffness,
    );
}
