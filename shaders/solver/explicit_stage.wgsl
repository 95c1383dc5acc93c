// Takes in one evaluation of an explicit integrator. After the last, it hands the motion to the solve
// as a force and a start, so that contact, pins and the air act on it as on any other.

//#import common/tile
//#import common/types
//#import common/uniforms
//#import forces/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(2) var<storage, read_write> evaluations: array<ForceEvaluation>;

// A row of a Runge-Kutta-Nyström tableau, for the evaluation's velocity u and acceleration a.
struct Stage {
    // Of a in the new velocity, and of u and Δt a in the mean velocity.
    weights: vec3f,
    // The next evaluation is at x + Δt (c u + d Δt a) and v + c Δt a. With c = 0 there is none.
    next: vec2f,
}

fn stage_of(index: u32) -> Stage {
    switch substep.scheme {
        case SCHEME_EULER: {
            return Stage(vec3f(1.0, 1.0, 0.0), vec2f());
        }
        case SCHEME_VERLET: {
            return Stage(select(vec3f(0.5, 0.0, 0.0), vec3f(0.5, 1.0, 0.5), index == 0u), vec2f(1.0, 0.5) * f32(index == 0u));
        }
        case SCHEME_RK4: {
            return Stage(vec3f(1.0, 1.0, 0.0) * (vec4f(1.0, 2.0, 2.0, 1.0)[index] / 6.0), vec2f(vec4f(0.5, 0.5, 1.0, 0.0)[index], 0.0));
        }
        default: {
            return Stage(vec3f(1.0), vec2f());
        }
    }
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let stage = stage_of(pass_index.x);
    let dt = substep.duration;
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let trial = &evaluations[vertex];
        let velocity = particles[vertex].velocity;
        let is_free = f32((*trial).inverse_mass != 0.0);
        var acceleration = (*trial).inverse_mass * (*trial).force + is_free * substep.gravity;
        if substep.scheme == SCHEME_XPBD {
            acceleration = ((*trial).shift / dt - velocity) / dt;
        }
        (*trial).summed_force += stage.weights.x * acceleration;
        (*trial).summed_velocity += stage.weights.y * ((*trial).velocity - velocity) + stage.weights.z * dt * acceleration;
        (*trial).position = particles[vertex].position + dt * (stage.next.x * (*trial).velocity + stage.next.y * dt * acceleration);
        (*trial).velocity = velocity + stage.next.x * dt * acceleration;
        if stage.next.x == 0.0 {
            (*trial).force = ((*trial).summed_force - substep.gravity) * (is_free / max((*trial).inverse_mass, 1e-30));
            particles[vertex].position_change = dt * ((*trial).summed_velocity - dt * (*trial).summed_force);
        }
    }
}
