// Predicts each vertex's position, already on its pin or collider, so that the solve's unknown Δv
// is zero in every constrained direction. Starts the right-hand side with inertia, weight and friction.

//#import collision/response/friction
//#import collision/response/sdf_constrain
//#import collision/types
//#import common/aggregate
//#import common/history
//#import common/scratch
//#import common/tile
//#import common/transform
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> particles: array<Particle>;
@group(0) @binding(3) var<storage> rows: array<Row>;
@group(0) @binding(4) var<storage> pin_frames: array<PinFrame>;
@group(0) @binding(5) var<storage> colliders: array<Collider>;
@group(0) @binding(6) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(7) var<storage, read_write> aggregates: array<Aggregate>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let cloth = tile.cloth;
    let history = history_weight(cloth);
    let step_size = implicit_step_size(cloth);
    let warm = substep.warm_start * f32(cloths[cloth].state.converged);
    var momentum = vec4f();
    var imposed_momentum = vec4f();
    var first_moment = vec4f();
    var stirring = 0.0;

    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let particle = particles[vertex];
        let mass = rows[vertex].mass_area * cloths[cloth].setup.density;
        let start = particle.position + history * particle.position_change;
        var position = start + step_size * particle.velocity;
        var velocity = particle.velocity;
        var constraint = Constraint();
        var imposed = vec3f();
        var grounded = mass;
        var friction = 0.0;
        var impulse = step_size * mass * substep.gravity;

        if particle.pin_tag != 0u {
            let motion = pin_frames[pin_slot(particle.pin_tag)].motion;
            position = from_frame(frame_along(motion, substep.progress.y, cloths[cloth].state.origin), particle.pin_offset);
            velocity = (position - start) / step_size;
            constraint.count = 3.0;
            imposed = velocity;
            stirring += f32(any(motion.translation != vec3f()) || any(motion.rotation != vec3f()));
        } else if HAS_COLLIDERS {
            let support = find_support(cloth, particle, position, step_size * step_size / mass);
            constraint = support.constraint;
            position += support.displacement;
            velocity += support.displacement / step_size;
            imposed = support.surface_velocity;

            let sliding = free_part(constraint, velocity - imposed);
            let slip = free_part(constraint, particle.slip);
            let limit = friction_coefficient(support.friction, length(sliding)) * support.normal_force;
            let stiffness = friction_stiffness(limit, slip, sliding, free_part(constraint, particle.velocity_change));
            impulse -= step_size * stiffness * (slip + substep.duration * sliding);
            grounded += step_size * stiffness * substep.duration;
            friction = stiffness;
        }

        scratch[at(PREDICTED_POSITION, vertex)] = position;
        scratch[at(PREDICTED_VELOCITY, vertex)] = velocity;
        scratch[at(GROUNDED, vertex)] = vec3f(grounded);
        scratch[at(GROUNDED + 1u, vertex)] = vec3f();
        scratch[at(EXTERNAL_IMPULSE, vertex)] = impulse + mass * (velocity_history_weight(cloth) * particle.velocity_change - (velocity - particle.velocity));
        scratch[at(PRECONDITIONED_RESIDUAL, vertex)] = warm * free_part(constraint, particle.velocity_change);
        scratch[at(CONSTRAINED, vertex)] = vec3f(constraint.count, -1.0, friction);
        if constraint.count != 0.0 {
            scratch[at(CONSTRAINT_AXIS, vertex)] = constraint.axis;
            scratch[at(SURFACE_VELOCITY, vertex)] = imposed;
            imposed_momentum += mass * vec4f(imposed, 1.0);
        }
        stirring += f32(length(particle.displacement) >= cloths[cloth].setup.sleep_speed * substep.duration);
        momentum += mass * vec4f(velocity, 1.0);
        first_moment += mass * vec4f(position, dot(particle.velocity_change, particle.velocity_change));
    }

    momentum = cluster_sum(momentum, thread);
    imposed_momentum = cluster_sum(imposed_momentum, thread);
    first_moment = cluster_sum(first_moment, thread);
    stirring = cluster_sum(vec4f(stirring), thread).x;
    if leads_cluster(thread) && range.x < range.y {
        let node = cluster_node(cloth, range.x);
        aggregates[node].stirring = stirring;
        aggregates[node].momentum = momentum;
        aggregates[node].imposed_momentum = imposed_momentum;
        aggregates[node].first_moment = first_moment;
    }
}
