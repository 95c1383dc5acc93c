// Accumulates one stage of an explicit integrator. After the last stage, the free motion goes to the linear solve as a
// force and a start position, so that contact, pins and air act on it as with any other integrator.

//#import common/tile
//#import common/types
//#import common/uniforms
//#import forces/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(2) var<storage, read_write> evaluations: array<ForceEvaluation>;

// A row of a Runge-Kutta-Nyström tableau, for the evaluation's velocity u and acceleration a.
struct TableauRow {
    // The weights of a in the new velocity, and of u and Δt a in the mean velocity.
    weights: vec3f,
    // The next evaluation is at x + Δt (c u + d Δt a) and v + c Δt a. With c = 0 there is none.
    next: vec2f,
}

fn tableau_row(index: u32) -> TableauRow {
    switch substep.scheme {
        case SCHEME_EULER: {
            return TableauRow(vec3f(1.0, 1.0, 0.0), vec2f());
        }
        case SCHEME_VERLET: {
            return TableauRow(
                select(vec3f(0.5, 0.0, 0.0), vec3f(0.5, 1.0, 0.5), index == 0u),
                vec2f(1.0, 0.5) * f32(index == 0u),
            );
        }
        case SCHEME_RK4: {
            return TableauRow(
                vec3f(1.0, 1.0, 0.0) * (vec4f(1.0, 2.0, 2.0, 1.0)[index] / 6.0),
                vec2f(vec4f(0.5, 0.5, 1.0, 0.0)[index], 0.0),
            );
        }
        default: {
            return TableauRow(vec3f(1.0), vec2f());
        }
    }
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let stage = tableau_row(pass_index.x);
    let dt = substep.duration;
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let evaluation = &evaluations[vertex];
        let velocity = particles[vertex].velocity;
        let is_free = f32((*evaluation).inverse_mass != 0.0);
        var acceleration = (*evaluation).inverse_mass * (*evaluation).force + is_free * substep.gravity;
        if substep.scheme == SCHEME_XPBD {
            acceleration = ((*evaluation).delta / dt - velocity) / dt;
        }
        (*evaluation).summed_force += stage.weights.x * acceleration;
        (*evaluation).summed_velocity += stage.weights.y * ((*evaluation).velocity - velocity)
            + stage.weights.z * dt * acceleration;
        (*evaluation).position = particles[vertex].position
            + dt * (stage.next.x * (*evaluation).velocity + stage.next.y * dt * acceleration);
        (*evaluation).velocity = velocity + stage.next.x * dt * acceleration;
        if stage.next.x == 0.0 {
            (*evaluation).force = ((*evaluation).summed_force - substep.gravity)
                * (is_free / max((*evaluation).inverse_mass, 1e-30));
            particles[vertex].position_change = dt * ((*evaluation).summed_velocity - dt * (*evaluation).summed_force);
        }
    }
}
