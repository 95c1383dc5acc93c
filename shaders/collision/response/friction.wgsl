// Coulomb friction with a little elastic give. The give lets a pull spread through the whole
// contact in one solve, and, being remembered, it holds without creep.

//#import common/uniforms

// The give at which friction reaches its limit, in metres.
const SLIP_LIMIT = 5e-5;

fn friction_coefficient(friction: vec2f, sliding_speed: f32) -> f32 {
    return mix(friction.x, friction.y, smoothstep(0.015, 0.04, sliding_speed));
}

// κ in the force -κ (slip + Δt v'), with v' the sliding velocity that the solve finds.
// It is a secant at the expected slide, so friction can stop a vertex but never reverse it.
fn friction_stiffness(limit: f32, slip: vec3f, sliding: vec3f, sliding_change: vec3f) -> f32 {
    let steady = length(slip + substep.duration * sliding);
    let expected = length(slip + substep.duration * (sliding + sliding_change));
    return limit / max(SLIP_LIMIT, clamp(expected, 0.5 * steady, 2.0 * steady));
}

fn next_slip(slip: vec3f, sliding: vec3f) -> vec3f {
    let trial = slip + substep.duration * sliding;
    return trial * (SLIP_LIMIT / max(SLIP_LIMIT, length(trial)));
}
