// Chooses the colliders that constrain a vertex in this substep's solve.

//#import collision/sdf_sweep
//#import common/math
//#import common/scratch
//#import common/types
//#import common/uniforms

struct Support {
    constraint: Constraint,
    // Takes the predicted position onto the surfaces.
    displacement: vec3f,
    surface_velocity: vec3f,
    friction: vec2f,
    normal_force: f32,
}

// `compliance` is h²/m: how far a force moves a lone vertex in one substep.
fn find_support(cloth: u32, particle: Particle, predicted: vec3f, compliance: f32) -> Support {
    var first: Touch;
    var second: Touch;
    var depths = vec2f();
    var pushes = vec2f();
    for (var index = 0u; index < substep.collider_count; index++) {
        if !constrains(index, cloth) {
            continue;
        }
        let touch = sweep(index, cloth, particle.position, predicted);
        let push = select(0.0, dot(touch.normal, particle.reaction), touch.touched_at_start);
        // How deep it would go if let loose. A constraint that pulled makes this negative, and ends.
        let depth = push * compliance - touch.gap;
        if depth > depths.x {
            second = first;
            first = touch;
            depths = vec2f(depth, depths.x);
            pushes = vec2f(push, pushes.x);
        } else if depth > depths.y {
            second = touch;
            depths.y = depth;
            pushes.y = push;
        }
    }
    if depths.x == 0.0 {
        return Support();
    }

    var support = Support(
        Constraint(1.0, first.normal),
        -first.gap * first.normal,
        first.surface_velocity,
        first.friction,
        max(pushes.x, 0.0),
    );
    let cosine = dot(first.normal, second.normal);
    // Surfaces that are nearly parallel meet too far away to send the vertex there.
    if depths.y > 0.0 && abs(cosine) < 0.95 {
        let sine_squared = 1.0 - cosine * cosine;
        let gaps = vec2f(first.gap, second.gap);
        let moves = (cosine * gaps.yx - gaps) / sine_squared;
        let forces = max((pushes - cosine * pushes.yx) / sine_squared, vec2f());
        support.constraint = Constraint(2.0, unit(cross(first.normal, second.normal)));
        support.displacement = moves.x * first.normal + moves.y * second.normal;
        support.normal_force = forces.x + forces.y;
    }
    return support;
}
