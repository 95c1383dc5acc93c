// Coulomb friction with a small elastic slip before sliding. The slip lets a pull spread through a whole contact patch
// in one solve, and, being carried between substeps, it holds without creep.

//#import common/uniforms
//#import tuning/collision

// Blends from the static coefficient in x to the kinetic one in y.
fn friction_coefficient(friction: vec2f, sliding_speed: f32) -> f32 {
    return mix(friction.x, friction.y, smoothstep(STATIC_FRICTION_SPEED, KINETIC_FRICTION_SPEED, sliding_speed));
}

// κ in the force -κ (slip + Δt v'), with v' the sliding velocity that the solve finds. κ is a secant at the expected
// slide, so friction can stop a vertex but never reverse it.
fn friction_stiffness(limit: f32, slip: vec3f, sliding: vec3f, sliding_change: vec3f) -> f32 {
    let steady = length(slip + substep.duration * sliding);
    let expected = length(slip + substep.duration * (sliding + sliding_change));
    return limit / max(SLIP_LIMIT, clamp(expected, MIN_SLIDE_RATIO * steady, MAX_SLIDE_RATIO * steady));
}

fn next_slip(slip: vec3f, sliding: vec3f) -> vec3f {
    let unclamped = slip + substep.duration * sliding;
    return unclamped * (SLIP_LIMIT / max(SLIP_LIMIT, length(unclamped)));
}
