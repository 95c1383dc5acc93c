// Writes the state at which an implicit integrator evaluates the forces. `pass_index` is the Newton iteration; for
// SBDF2 it is 0 for the last substep's start and 1 for this substep's.

//#import common/history
//#import common/scratch
//#import common/tile
//#import common/types
//#import common/uniforms
//#import forces/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> particles: array<Particle>;
@group(0) @binding(4) var<storage> scratch: array<vec3f>;
@group(0) @binding(5) var<storage, read_write> evaluations: array<ForceEvaluation>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if cloths[tile.cloth].setup.is_general == 0u {
        return;
    }
    let is_asleep = cloths[tile.cloth].state.is_asleep != 0u;
    let step_size = implicit_step_size(tile.cloth);
    let damping = cloths[tile.cloth].setup.damping;
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let evaluation = &evaluations[vertex];
        (*evaluation).sleep_count = select(0u, min((*evaluation).sleep_count + 1u, SLEEPING_EVALUATIONS), is_asleep);
        if (*evaluation).sleep_count == SLEEPING_EVALUATIONS {
            continue;
        }
        let start = mat2x3f(particles[vertex].position, particles[vertex].velocity);
        let predicted = mat2x3f(
            scratch[scratch_index(PREDICTED_POSITION, vertex)],
            scratch[scratch_index(PREDICTED_VELOCITY, vertex)],
        );
        var state = start;
        var delta = vec3f();
        if substep.scheme <= SCHEME_AT_MIDDLE {
            if pass_index.x > 0u {
                delta = scratch[scratch_index(SOLUTION, vertex)];
            }
            state = predicted + mat2x3f(step_size * delta, delta);
            if substep.scheme == SCHEME_AT_MIDDLE {
                state = (start + state) * 0.5;
                delta *= 0.5;
            }
        } else {
            // Works with differences, which f32 keeps better than the positions.
            var to_prediction = mat2x3f(
                history_weight(tile.cloth) * particles[vertex].position_change + step_size * predicted[1],
                predicted[1] - start[1],
            );
            if substep.scheme == SCHEME_EXTRAPOLATED && pass_index.x == 0u && !is_restarting(tile.cloth) {
                let change = mat2x3f(particles[vertex].position_change, particles[vertex].velocity_change);
                state -= change;
                to_prediction += change;
            }
            delta = -(to_prediction[0] + damping * to_prediction[1]) / (step_size + damping);
        }
        (*evaluation).summed_force = select(vec3f(), (*evaluation).force, pass_index.x > 0u);
        (*evaluation).position = state[0];
        (*evaluation).velocity = state[1];
        (*evaluation).delta = delta;
        (*evaluation).step_size = step_size;
        (*evaluation).inverse_mass = 1.0 / (rows[vertex].mass_area * cloths[tile.cloth].setup.density);
    }
}
