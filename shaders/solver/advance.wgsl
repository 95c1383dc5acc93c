// Ends the substep: moves each particle by the solved velocity, projects it out of analytic colliders, and updates the
// integrator's history.

//#import collision/response/friction
//#import collision/response/sdf_project
//#import collision/types
//#import common/constraint_filter
//#import common/history
//#import common/scratch
//#import common/solution
//#import common/solve_phase
//#import common/tile
//#import common/types
//#import common/uniforms

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(4) var<storage> colliders: array<Collider>;
@group(0) @binding(5) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let state = cloths[tile.cloth].state;
    let history = history_weight(tile.cloth);
    let step_size = implicit_step_size(tile.cloth);

    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        if state.is_asleep != 0u {
            if cloths[tile.cloth].setup.is_paused == 0u {
                particles[vertex].velocity = vec3f();
            }
            particles[vertex].position_change = vec3f();
            particles[vertex].velocity_change = vec3f();
            particles[vertex].displacement = vec3f();
            continue;
        }
        var particle = particles[vertex];
        let start = particle.position - state.origin_shift;
        // After an overflow the cloth stops where it is, so that no NaN spreads.
        if state.phase == PHASE_FAILED {
            var stopped = Particle();
            stopped.position = start;
            stopped.pin_tag = particle.pin_tag;
            stopped.pin_offset = particle.pin_offset;
            particles[vertex] = stopped;
            continue;
        }

        let predicted = scratch[scratch_index(PREDICTED_POSITION, vertex)];
        let solution = solved_velocity_change(state, vertex);
        let predicted_velocity = scratch[scratch_index(PREDICTED_VELOCITY, vertex)];
        particle.velocity_change = (predicted_velocity - particle.velocity) + solution;
        particle.velocity = predicted_velocity + solution;
        particle.position_change = history * particle.position_change + step_size * particle.velocity;
        particle.position = (predicted - state.origin_shift) + step_size * solution;

        let solved_momentum = particle.velocity + 1.5 * velocity_history_weight(tile.cloth) * particle.velocity_change;
        var constraint_force = vec3f();
        particle.reaction = vec3f();
        let slip = particle.slip;
        particle.slip = vec3f();
        let is_stuck = HAS_COMPONENTS && scratch[scratch_index(CONSTRAINED, vertex)].z == STUCK_BY_CONTACTS;
        if is_stuck {
            constraint_force = -scratch[scratch_index(RESIDUAL, vertex)] / step_size;
        }
        if HAS_COLLIDERS && particle.pin_tag == 0u {
            let constraint = load_filter(vertex);
            let constrained = constraint.count != 0.0 && !is_stuck;
            if constrained {
                let residual = scratch[scratch_index(RESIDUAL, vertex)]
                    - state.alpha * scratch[scratch_index(PRODUCT, vertex)];
                let sliding =
                    apply_filter(constraint, particle.velocity - scratch[scratch_index(SURFACE_VELOCITY, vertex)]);
                particle.reaction = (apply_filter(constraint, residual) - residual) / step_size;
                particle.slip = next_slip(apply_filter(constraint, slip), sliding);
                let friction = scratch[scratch_index(CONSTRAINED, vertex)].z
                    * (apply_filter(constraint, slip) + substep.duration * sliding);
                constraint_force = particle.reaction - friction;
            }
            let mass = rows[vertex].mass_area * cloths[tile.cloth].setup.density;
            particle = project_out_of_sdfs(tile.cloth, start, particle, constrained, step_size, mass);
        }
        particle.displacement = particle.position - start;
        particles[vertex].position = particle.position;
        particles[vertex].velocity = particle.velocity;
        particles[vertex].position_change = particle.position_change;
        particles[vertex].velocity_change = particle.velocity_change;
        particles[vertex].reaction = particle.reaction;
        particles[vertex].slip = particle.slip;
        particles[vertex].displacement = particle.displacement;
        if substep.contact_capacity != 0u {
            scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)] = solution;
            scratch[scratch_index(SOLVED_MOMENTUM, vertex)] = solved_momentum;
            scratch[scratch_index(CONSTRAINT_FORCE, vertex)] = constraint_force;
        } else {
            particles[vertex].side_state = mat2x4f();
            particles[vertex].pinch_support = NOT_PINCHED;
        }
    }
}
