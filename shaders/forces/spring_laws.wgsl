// Force laws of springs. Each returns the tension, its derivative by length, and the energy.

//#import common/trigonometry
//#import forces/types
//#import tuning/forces

// The buckling model of Choi and Ko (2002): a spring shorter than at rest is a circular arc of its rest length. `knee`
// is the force at which it starts to buckle.
fn arc_law(rest: f32, length: f32, knee: f32) -> vec3f {
    let chord = max(length / rest, MIN_ARC_CHORD);
    // Newton's method finds the half angle, for which sin(angle) = chord · angle.
    var angle = sqrt(6.0 * (1.0 - chord));
    for (var iteration = 0; iteration < ARC_NEWTON_ITERATIONS; iteration++) {
        let trial = sin_cos(angle);
        angle -= angle * (trial.x - chord * angle) / (angle * trial.y - trial.x);
    }
    let solved = sin_cos(angle);
    let arm = chord - solved.y;
    let compression = knee * angle * angle / (3.0 * arm);
    let softening = angle * (solved.x - arm / angle) / arm - 2.0;
    return vec3f(-compression, max(-compression * softening / (rest * arm), 0.0), knee * rest * angle * angle / 6.0);
}

fn spring_law(kind: u32, rest: f32, stiffness: f32, knee: f32, length: f32) -> vec3f {
    let stretch = length - rest;
    if kind == SPRING_LIMIT {
        let ramp = clamp(stretch, 0.0, knee);
        let past = max(stretch - knee, 0.0);
        return stiffness * vec3f(
            0.5 * ramp * ramp / knee + past,
            ramp / knee,
            ramp * ramp * ramp / (6.0 * knee) + 0.5 * past * (knee + past),
        );
    }
    // A jelly's spring stiffens in compression, so that its cells do not invert.
    if kind == SPRING_STIFFENING && stretch < 0.0 {
        let crush = -stretch / rest;
        let rise = CRUSH_STIFFENING * crush * crush;
        return stiffness * vec3f(stretch * (1.0 + rise), 1.0 + 3.0 * rise, stretch * stretch * (0.5 + 0.25 * rise));
    }
    if kind == SPRING_ARC && stiffness * stretch < -knee {
        let arc = arc_law(rest, length, knee);
        if arc.x > stiffness * stretch {
            return arc;
        }
    }
    let is_slack = (kind == SPRING_TENSION_ONLY && stretch < 0.0) || (kind == SPRING_ARC && stretch > 0.0);
    return select(stiffness * vec3f(stretch, 1.0, 0.5 * stretch * stretch), vec3f(), is_slack);
}
