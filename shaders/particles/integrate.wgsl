// Moves free particles under gravity and drag, bounces them off colliders, and respawns them when their lifetime ends.

//#import collision/types
//#import common/math
//#import common/transform
//#import common/types
//#import common/uniforms
//#import particles/collide
//#import particles/drag
//#import particles/spawn
//#import particles/types
//#import tuning/particles

@group(0) @binding(0) var<storage> particle_refs: array<ParticleRef>;
@group(0) @binding(1) var<storage> emitters: array<Emitter>;
@group(0) @binding(2) var<storage> colliders: array<Collider>;
@group(0) @binding(3) var<storage> surfaces: array<Surface>;
@group(0) @binding(4) var<storage> leaves: array<Leaf>;
@group(0) @binding(5) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(6) var<storage> points: array<Point>;
@group(0) @binding(7) var<storage, read_write> free_particles: array<FreeParticle>;

// The new position and velocity. Between bounces, a path is a parabola.
fn advance_particle(emitter: Emitter, launched: mat2x3f, start_fraction: f32) -> mat2x3f {
    var state = launched;
    var done = start_fraction;
    var acceleration = mean_acceleration(emitter, launched[0], launched[1], (1.0 - done) * substep.duration);
    for (var bounce = 0; bounce < MAX_BOUNCES; bounce++) {
        let time = (1.0 - done) * substep.duration;
        let end = state[0] + time * (state[1] + 0.5 * time * acceleration);
        let hit = first_hit(emitter, Path(state[0], end, done));
        if hit.along > 1.0 {
            return mat2x3f(end, state[1] + time * acceleration);
        }
        let relative = state[1] + (hit.along * time) * acceleration - hit.velocity;
        let approach_speed = max(-dot(relative, hit.normal), 0.0);
        let sliding = relative - hit.normal * dot(relative, hit.normal);
        // A particle too slow to stay in the air for the rest of the substep lies on the surface, which bears its
        // weight.
        let weight = max(-dot(acceleration, hit.normal), 0.0);
        let time_left = (1.0 - hit.along) * time;
        let rests = emitter.bounce * approach_speed < weight * time_left;
        let rebound = select(emitter.bounce * approach_speed, 0.0, rests);
        let braking =
            min(emitter.friction * (approach_speed + select(rebound, weight * time_left, rests)), length(sliding));
        acceleration += hit.normal * select(0.0, weight * RESTING_SUPPORT, rests);
        acceleration *= f32(!rests || braking < length(sliding) || length(acceleration) > emitter.friction * weight);
        state = mat2x3f(
            hit.position,
            hit.velocity + relative + hit.normal * (approach_speed + rebound) - unit(sliding) * braking,
        );
        done = mix(done, 1.0, hit.along);
    }
    return state;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let reference = particle_refs[id.x];
    if reference.emitter == NONE {
        return;
    }
    let emitter = emitters[reference.emitter];
    let particle = &free_particles[emitter.first_particle + reference.index];
    var state = mat2x3f((*particle).position, (*particle).velocity);
    var done = 0.0;
    (*particle).age += substep.duration;
    let overdue = (*particle).age
        - select(emitter.lifetime, first_spawn_time(emitter, reference.index), (*particle).births == 0u);
    if overdue > 0.0 {
        (*particle).age = overdue % emitter.lifetime;
        (*particle).births = max((*particle).births + 1u, 1u);
        done = max(1.0 - (*particle).age / substep.duration, 0.0);
        let frame =
            interpolate_frame(emitter.motion, mix(substep.progress.x, substep.progress.y, done), emitter.origin);
        let local = spawn_state(emitter, random_numbers(emitter, reference.index, (*particle).births));
        state = mat2x3f(to_world(frame, local[0]), rotate(frame.rotation, local[1]));
    }
    if (*particle).births != 0u {
        let end = advance_particle(emitter, state, done);
        (*particle).displacement = end[0] - state[0];
        (*particle).position = end[0];
        (*particle).velocity = end[1];
    }
}
