// After the solve, chooses the vertices that stick in the next substep, as Boxerman (2003) does: one sticks when it has
// slowed to a stop on a collider, and slides again when holding it takes more than Coulomb's limit. If the sum over a cloth
// does, all of them slide, or a jerk would free them only a row at a time.

//#import collision/response/adjacency
//#import collision/types
//#import common/constraint_filter
//#import common/history
//#import common/math
//#import common/reduction
//#import common/scratch
//#import common/types
//#import common/uniforms
//#import solver/pcg/active_rows
//#import solver/types
//#import tuning/collision
//#import tuning/solver

@group(0) @binding(0) var<storage> cloths: array<Cloth>;
@group(0) @binding(1) var<storage, read_write> components: array<ComponentVertex>;
@group(0) @binding(2) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(3) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(4) var<storage> contacts: array<Contact>;
@group(0) @binding(5) var<storage> surfaces: array<Surface>;

// What colliders give a vertex, as impulses.
struct Support {
    friction: vec3f,
    // Coulomb's limit on `friction`.
    limit: f32,
    normal: vec3f,
    is_moving: bool,
}

// Of the vertex's penalty contacts. It cannot stick to one that moves, since the contacts are found after `stick`.
fn contact_support(vertex: u32, step_size: f32) -> Support {
    var support = Support();
    for (var link = particles[vertex].first_link; substep.contact_capacity != 0u && link != NONE; link = next_link(link)) {
        let index = link / 4u;
        let normal = contacts[index].normal;
        if !is_between_cloths(index) && any(normal != vec3f()) {
            let predicted = link_weight(link) * contacts[index].impulse;
            let solved = predicted - link_weight(link) * contact_product(index, relative_field(index, SOLUTION));
            let elastic = abs(link_weight(link)) * contacts[index].tangent_stiffness * SLIP_LIMIT / step_size;
            support.friction += solved - normal * dot(normal, solved);
            support.limit += max(length(predicted - normal * dot(normal, predicted)), elastic);
            support.normal += normal * dot(normal, solved);
            support.is_moving |= surfaces[contacts[index].other_surface].is_still == 0u;
        }
    }
    return support;
}

// Gives a vertex that was stuck on an analytic collider its filter back, and as its slip the friction that held it.
fn restore_filter(vertex: u32, step_size: f32) {
    let constraint = ConstraintFilter(components[vertex].stuck_count, components[vertex].stuck_axis);
    let stiffness = step_size * scratch[scratch_index(CONSTRAINED, vertex)].z;
    let unbalanced = apply_filter(constraint, scratch[scratch_index(RESIDUAL, vertex)]);
    scratch[scratch_index(CONSTRAINED, vertex)].x = constraint.count;
    scratch[scratch_index(CONSTRAINT_AXIS, vertex)] = constraint.axis;
    scratch[scratch_index(RESIDUAL, vertex)] -= unbalanced;
    particles[vertex].slip = apply_filter(constraint, particles[vertex].slip) + unbalanced / max(stiffness, 1e-20);
}

// Returns the friction that held a stuck vertex, and in w its limit.
fn release(cloth: u32, vertex: u32) -> vec4f {
    let step_size = implicit_step_size(cloth);
    let was_stuck = is_stuck(vertex, load_filter(vertex));
    let stiffness = scratch[scratch_index(CONSTRAINED, vertex)].z;
    var support = contact_support(vertex, step_size);
    if stiffness == STUCK_BY_CONTACTS {
        let unbalanced = scratch[scratch_index(RESIDUAL, vertex)];
        let pressing = -dot(unit(support.normal), unbalanced);
        support.friction -= unbalanced + pressing * unit(support.normal);
        support.limit *= 1.0 + pressing / max(length(support.normal), 1e-30);
    } else if was_stuck {
        restore_filter(vertex, step_size);
    }

    let constraint = load_filter(vertex);
    let surface_velocity = select(scratch[scratch_index(SURFACE_VELOCITY, vertex)], vec3f(), constraint.count == 0.0);
    let before = apply_filter(constraint, scratch[scratch_index(PREDICTED_VELOCITY, vertex)] - surface_velocity);
    let after = before + scratch[scratch_index(SOLUTION, vertex)];
    if stiffness > 0.0 {
        let slip = apply_filter(constraint, particles[vertex].slip);
        support.friction -= step_size * stiffness * (slip + substep.duration * after);
        support.limit += step_size * stiffness * max(SLIP_LIMIT, f32(!was_stuck) * length(slip + substep.duration * before));
    }
    // A vertex that gathers speed must not stick, however slow it is, or it would creep down a slope that it should slide down.
    let is_stopping = !was_stuck && length(after) < min(length(before), MAX_STUCK_SPEED);
    let is_within = length(support.friction) < support.limit && length(after) < MAX_STUCK_SPEED;
    particles[vertex].is_stuck = u32(!support.is_moving && support.limit > 0.0 && (is_within || is_stopping));
    return f32(was_stuck) * vec4f(support.friction, max(support.limit, 0.0));
}

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let first = cloths[group.x].setup.first_vertex;
    let end = first + select(0u, cloths[group.x].setup.vertex_count, cloths[group.x].state.is_asleep == 0u);
    var friction = vec4f();
    for (var vertex = first + thread; vertex < end; vertex += CLOTH_THREADS) {
        friction += release(group.x, vertex);
    }
    friction = cloth_sum(friction, thread);
    for (var vertex = first + thread; vertex < end && length(friction.xyz) > friction.w; vertex += CLOTH_THREADS) {
        particles[vertex].is_stuck = 0u;
    }
}
