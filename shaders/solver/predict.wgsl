// Predicts each vertex's position, already on its pin or collider, so that the solve's unknown Δv is zero in every
// constrained direction. Starts the right-hand side with inertia, weight and friction.

//#import collision/response/friction
//#import collision/response/sdf_constrain
//#import collision/types
//#import common/aggregate
//#import common/constraint_filter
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
    var moving_count = 0.0;
    var contact_mass = 0.0;
    var free_rows = 0.0;

    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let particle = particles[vertex];
        let mass = rows[vertex].mass_area * cloths[cloth].setup.density;
        let start = particle.position + history * particle.position_change;
        var position = start + step_size * particle.velocity;
        var velocity = particle.velocity;
        var constraint = ConstraintFilter();
        var imposed = vec3f();
        var row_sum = mass;
        var friction = 0.0;
        var impulse = step_size * mass * substep.gravity;

        if particle.pin_tag != 0u {
            let motion = pin_frames[pin_slot(particle.pin_tag)].motion;
            position = to_world(
                interpolate_frame(motion, substep.progress.y, cloths[cloth].state.origin),
                particle.pin_offset,
            );
            velocity = (position - start) / step_size;
            constraint.count = 3.0;
            imposed = velocity;
            moving_count += f32(any(motion.translation != vec3f()) || any(motion.rotation != vec3f()));
        } else if HAS_COLLIDERS {
            let contact = find_sdf_constraint(cloth, particle, position, step_size * step_size / mass);
            constraint = contact.constraint;
            position += contact.displacement;
            velocity += contact.displacement / step_size;
            imposed = contact.surface_velocity;

            let sliding = apply_filter(constraint, velocity - imposed);
            let slip = apply_filter(constraint, particle.slip);
            let limit = friction_coefficient(contact.friction, length(sliding)) * contact.normal_force;
            let stiffness =
                friction_stiffness(limit, slip, sliding, apply_filter(constraint, particle.velocity_change));
            impulse -= step_size * stiffness * (slip + substep.duration * sliding);
            row_sum += step_size * stiffness * substep.duration;
            friction = stiffness;
            contact_mass += mass * f32(constraint.count != 0.0);
        }

        scratch[scratch_index(PREDICTED_POSITION, vertex)] = position;
        scratch[scratch_index(PREDICTED_VELOCITY, vertex)] = velocity;
        scratch[scratch_index(ROW_SUM, vertex)] = vec3f(row_sum);
        scratch[scratch_index(ROW_SUM + 1u, vertex)] = vec3f();
        scratch[scratch_index(EXTERNAL_IMPULSE, vertex)] = impulse
            + mass * (velocity_history_weight(cloth) * particle.velocity_change - (velocity - particle.velocity));
        scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)] = warm
            * apply_filter(constraint, particle.velocity_change);
        scratch[scratch_index(CONSTRAINED, vertex)] = vec3f(constraint.count, -1.0, friction);
        if constraint.count != 0.0 {
            scratch[scratch_index(CONSTRAINT_AXIS, vertex)] = constraint.axis;
            scratch[scratch_index(SURFACE_VELOCITY, vertex)] = imposed;
            imposed_momentum += mass * vec4f(imposed, 1.0);
        }
        moving_count += f32(length(particle.displacement) >= cloths[cloth].setup.sleep_speed * substep.duration);
        free_rows += f32(constraint.count != 3.0);
        momentum += mass * vec4f(velocity, 1.0);
        first_moment += mass * vec4f(position, dot(particle.velocity_change, particle.velocity_change));
    }

    momentum = cluster_sum(momentum, thread);
    imposed_momentum = cluster_sum(imposed_momentum, thread);
    first_moment = cluster_sum(first_moment, thread);
    let counts = cluster_sum(vec4f(moving_count, contact_mass, free_rows, 0.0), thread);
    if is_cluster_head(thread) && range.x < range.y {
        let index = cluster_aggregate(cloth, range.x);
        aggregates[index].moving_count = counts.x;
        aggregates[index].contact_mass = counts.y;
        aggregates[index].free_rows = counts.z;
        aggregates[index].momentum = momentum;
        aggregates[index].imposed_momentum = imposed_momentum;
        aggregates[index].first_moment = first_moment;
    }
}
