// Sets up the first force evaluation of a substep of the midpoint rule, of an explicit integrator or of XPBD.

//#import common/tile
//#import common/types
//#import common/uniforms
//#import forces/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(4) var<storage, read_write> evaluations: array<ForceEvaluation>;

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let particle = &particles[vertex];
        let is_pinned = (*particle).pin_tag != 0u;
        if is_pinned {
            // Takes the pin's velocity, without the ringing that a change of speed leaves in the midpoint rule.
            (*particle).velocity = (*particle).displacement / substep.duration;
        }
        (*particle).position_change = 0.5 * substep.duration * (*particle).velocity;

        var evaluation = ForceEvaluation();
        evaluation.position = (*particle).position;
        evaluation.velocity = (*particle).velocity;
        evaluation.step_size = substep.duration;
        evaluation.inverse_mass = f32(!is_pinned) / (rows[vertex].mass_area * cloths[tile.cloth].setup.density);
        if substep.scheme == SCHEME_XPBD {
            // XPBD works on the displacement, which f32 keeps better than a position.
            evaluation.delta = substep.duration
                * (evaluation.velocity + substep.duration * substep.gravity * f32(!is_pinned));
        }
        evaluations[vertex] = evaluation;
    }
}
