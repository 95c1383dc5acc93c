// After the solve: lifts a vertex out of any collider that it entered unforeseen, and lands it
// without a bounce.

//#import collision/response/friction
//#import collision/sdf_sweep
//#import common/math
//#import common/types
//#import common/uniforms

fn settle(cloth: u32, start: vec3f, moved: Particle, constrained: bool, step_size: f32, mass: f32) -> Particle {
    var particle = moved;
    for (var index = 0u; index < substep.collider_count; index++) {
        if !constrains(index, cloth) {
            continue;
        }
        let touch = sweep(index, cloth, start, particle.position);
        if touch.gap >= select(0.0, TOUCH_DISTANCE, constrained) {
            continue;
        }
        let normal = touch.normal;
        let depth = max(-touch.gap, 0.0);
        let relative = particle.velocity - touch.surface_velocity;
        let parting = dot(relative, normal);
        particle.position += depth * normal;

        if !constrained {
            let stopped = clamp(-parting, 0.0, depth / step_size);
            let sliding = relative - parting * normal;
            let grip = friction_coefficient(touch.friction, length(sliding) - stopped) * stopped;
            let braking = unit(sliding) * min(grip, length(sliding));
            particle.velocity -= braking;
            particle.velocity_change -= braking;
            particle.position -= step_size * braking;
            particle.position_change -= step_size * braking;
            particle.reaction += normal * (mass * stopped / step_size);
        }

        // BDF2 would carry the stop on as a bounce: give it the history of a vertex that was always there.
        particle.velocity -= select(min(parting, 0.0), parting, constrained) * normal;
        let steady_change = substep.duration * particle.velocity;
        particle.position_change += normal * dot(normal, steady_change - particle.position_change);
        particle.velocity_change -= normal * dot(normal, particle.velocity_change);
    }
    return particle;
}
