// The contact law: a damped penalty spring that stiffens exponentially as the gap closes.

//#import tuning/collision

// A contact force, linearised for the solve.
struct Penalty {
    // The force if the points move as predicted.
    force: f32,
    stiffness: f32,
}

struct PenaltyLaw {
    // The stiffness at first touch, and at PENALTY_MAX_DEPTH.
    soft: f32,
    hard: f32,
    // m/h² of what an impact must stop.
    inertia: f32,
    // The cap on the force that the contact is taken to bear already.
    max_load: f32,
    // Whether that force is taken at the predicted depth, for what a contact will barely slow, and not at the start.
    is_load_predicted: bool,
}

// `inertia` is m/h².
fn cloth_penalty_law(inertia: f32, modulus: f32) -> PenaltyLaw {
    let soft = PENALTY_MIN_STIFFNESS * inertia;
    return PenaltyLaw(soft, max(PENALTY_MIN_STIFFNESS_RATIO * soft, PENALTY_MAX_STIFFNESS * modulus), inertia, 1e30, false);
}

// The depths are into the rest gap, at the start and as predicted.
fn exponential_penalty(law: PenaltyLaw, rest_gap: f32, start_depth: f32, predicted_depth: f32) -> Penalty {
    // A pair that starts deeper than the whole gap is brought out gradually.
    let excess = PENALTY_EXCESS_FRACTION * max(start_depth - rest_gap, 0.0);
    let depth = predicted_depth - excess;
    let before = clamp(start_depth - excess, 0.0, max(PENALTY_MAX_START_DEPTH * depth, 0.0));
    let scale = PENALTY_MAX_DEPTH * rest_gap / log(law.hard / law.soft);
    let base = law.soft * scale;

    // The tangent is taken where an isolated contact would end: at its present load plus the impact's.
    let load = base * (exp(clamp(select(min(before, depth), depth, law.is_load_predicted), 0.0, PENALTY_MAX_DEPTH * rest_gap) / scale) - 1.0);
    let expected = min(min(load, law.max_load) + law.inertia * max(depth - before, 0.0), law.hard * scale);
    let stiffness = (expected + base) / scale;
    let damping = CONTACT_DAMPING * stiffness * (depth - before);
    return Penalty(
        expected + stiffness * (depth - scale * log(1.0 + expected / base)) + damping,
        (1.0 + CONTACT_DAMPING) * stiffness,
    );
}
