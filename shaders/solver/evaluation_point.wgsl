// Says where an implicit integrator evaluates the forces. The turn is Newton's iteration, or for
// SBDF2 first the last substep's start and then this one's.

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
    let step_size = implicit_step_size(tile.cloth);
    let damping = cloths[tile.cloth].setup.damping;
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let trial = &evaluations[vertex];
        let start = mat2x3f(particles[vertex].position, particles[vertex].velocity);
        let predicted = mat2x3f(scratch[at(PREDICTED_POSITION, vertex)], scratch[at(PREDICTED_VELOCITY, vertex)]);
        var state = start;
        var shift = vec3f();
        if substep.scheme <= SCHEME_AT_MIDDLE {
            if pass_index.x > 0u {
                shift = scratch[at(SOLUTION, vertex)];
            }
            state = predicted + mat2x3f(step_size * shift, shift);
            if substep.scheme == SCHEME_AT_MIDDLE {
                state = (start + state) * 0.5;
                shift *= 0.5;
            }
        } else {
            // From differences, which f32 keeps better than the positions.
            var back = mat2x3f(history_weight(tile.cloth) * particles[vertex].position_change + step_size * predicted[1], predicted[1] - start[1]);
            if substep.scheme == SCHEME_EXTRAPOLATED && pass_index.x == 0u && !is_fresh(tile.cloth) {
                let change = mat2x3f(particles[vertex].position_change, particles[vertex].velocity_change);
                state -= change;
                back += change;
            }
            shift = -(back[0] + damping * back[1]) / (step_size + damping);
        }
        (*trial).summed_force = select(vec3f(), (*trial).force, pass_index.x > 0u);
        (*trial).position = state[0];
        (*trial).velocity = state[1];
        (*trial).shift = shift;
        (*trial).step_size = step_size;
        (*trial).inverse_mass = 1.0 / (rows[vertex].mass_area * cloths[tile.cloth].setup.density);
    }
}
