// After the solve: projects a vertex out of any analytic collider that the prediction missed, as an inelastic impact
// with friction.

//#import collision/response/friction
//#import collision/sdf_sweep
//#import common/math
//#import common/types
//#import common/uniforms
//#import tuning/collision

fn project_out_of_sdfs(
    cloth: u32,
    start: vec3f,
    moved: Particle,
    constrained: bool,
    step_size: f32,
    mass: f32,
) -> Particle {
    var particle = moved;
    for (var index = 0u; index < substep.collider_count; index++) {
        if !is_sdf_constraint(index, cloth) || lets_pass(particle.pinch_support, index) {
            continue;
        }
        let hit = sweep_sdf(index, cloth, start, particle.position);
        if hit.gap >= select(0.0, TOUCH_DISTANCE, constrained) {
            continue;
        }
        let normal = hit.normal;
        let depth = max(-hit.gap, 0.0);
        let relative = particle.velocity - hit.surface_velocity;
        let normal_speed = dot(relative, normal);
        particle.position += depth * normal;

        if !constrained {
            let stopped = clamp(-normal_speed, 0.0, depth / step_size);
            let sliding = relative - normal_speed * normal;
            let max_braking = friction_coefficient(hit.friction, length(sliding) - stopped) * stopped;
            let braking = unit(sliding) * min(max_braking, length(sliding));
            particle.velocity -= braking;
            particle.velocity_change -= braking;
            particle.position -= step_size * braking;
            particle.position_change -= step_size * braking;
            particle.reaction += normal * (mass * stopped / step_size);
        }

        // BDF2 would carry the stop on as a bounce, so the vertex gets the history of one that was always on the
        // surface.
        particle.velocity -= select(min(normal_speed, 0.0), normal_speed, constrained) * normal;
        let steady_change = substep.duration * particle.velocity;
        particle.position_change += normal * dot(normal, steady_change - particle.position_change);
        particle.velocity_change -= normal * dot(normal, particle.velocity_change);
    }
    return particle;
}
