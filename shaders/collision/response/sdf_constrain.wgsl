// Chooses the analytic colliders, at most two, that constrain a vertex in this substep's solve.

//#import collision/sdf_sweep
//#import common/constraint_filter
//#import common/math
//#import common/types
//#import common/uniforms
//#import tuning/collision

struct SdfConstraint {
    constraint: ConstraintFilter,
    // The translation that takes the predicted position onto the surfaces.
    displacement: vec3f,
    surface_velocity: vec3f,
    friction: vec2f,
    normal_force: f32,
}

// `compliance` is h²/m: how far a unit force moves a free vertex in one substep.
fn find_sdf_constraint(cloth: u32, particle: Particle, predicted: vec3f, compliance: f32) -> SdfConstraint {
    var first: SweepResult;
    var second: SweepResult;
    var depths = vec2f();
    var normal_forces = vec2f();
    for (var index = 0u; index < substep.collider_count; index++) {
        if !is_sdf_constraint(index, cloth) || lets_pass(particle.pinch_support, index) {
            continue;
        }
        let hit = sweep_sdf(index, cloth, particle.position, predicted);
        let normal_force = select(0.0, dot(hit.normal, particle.reaction), hit.touched_at_start);
        // The depth that the vertex would reach if released. A constraint that pulled makes this negative, and so ends.
        let depth = normal_force * compliance - hit.gap;
        if depth > depths.x {
            second = first;
            first = hit;
            depths = vec2f(depth, depths.x);
            normal_forces = vec2f(normal_force, normal_forces.x);
        } else if depth > depths.y {
            second = hit;
            depths.y = depth;
            normal_forces.y = normal_force;
        }
    }
    if depths.x == 0.0 {
        return SdfConstraint();
    }

    var result = SdfConstraint(
        ConstraintFilter(1.0, first.normal),
        -first.gap * first.normal,
        first.surface_velocity,
        first.friction,
        max(normal_forces.x, 0.0),
    );
    let cosine = dot(first.normal, second.normal);
    // Surfaces that are nearly parallel meet too far away to send the vertex to their crease.
    if depths.y > 0.0 && abs(cosine) < MAX_CREASE_COSINE {
        let sine_squared = 1.0 - cosine * cosine;
        let gaps = vec2f(first.gap, second.gap);
        let moves = (cosine * gaps.yx - gaps) / sine_squared;
        let forces = max((normal_forces - cosine * normal_forces.yx) / sine_squared, vec2f());
        result.constraint = ConstraintFilter(2.0, unit(cross(first.normal, second.normal)));
        result.displacement = moves.x * first.normal + moves.y * second.normal;
        result.normal_force = forces.x + forces.y;
    }
    return result;
}
