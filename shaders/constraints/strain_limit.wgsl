// The strain limit of Provot (1995): shortens each edge that the solve has left too long, by Jacobi sweeps with momentum.
// It corrects the solved velocity, ahead of the colliders' projection and continuous collision detection, so it moves
// nothing through anything. The limit's springs have carried most of the load through the solve.
//
// Pass 0 sets the sweeps up. A cloth leaves the later passes at once when a sweep has found no edge too long.

//#import common/constraint_filter
//#import common/history
//#import common/math
//#import common/scratch
//#import common/solution
//#import common/tile
//#import common/types
//#import common/uniforms
//#import forces/types
//#import tuning/constraints

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage, read_write> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> materials: array<Material>;
@group(0) @binding(3) var<storage> rows: array<Row>;
@group(0) @binding(4) var<storage> springs: array<HalfSpring>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;

// Fields of `scratch` that the solve has done with. A sweep reads one of two positions, and writes the other.
const SWEEP_POSITIONS = BLOCK_FACTOR;
const SWEEP_MOVE = DIRECTION;
// x: the inverse mass. y: the same for the share of the mass that each edge gets (mass splitting).
const SWEEP_WEIGHTS = DIRECTION_PRODUCT;

fn begin_sweeps(cloth: u32, vertex: u32) {
    let inverse_mass = f32(load_filter(vertex).count < 3.0) / rows[vertex].mass_area;
    let edges = f32(rows[vertex].corner_end - rows[vertex].first_corner);
    scratch[scratch_index(SWEEP_POSITIONS, vertex)] = scratch[scratch_index(PREDICTED_POSITION, vertex)]
        + implicit_step_size(cloth) * solved_velocity_change(cloths[cloth].state, vertex);
    scratch[scratch_index(SWEEP_MOVE, vertex)] = vec3f();
    scratch[scratch_index(SWEEP_WEIGHTS, vertex)] = vec3f(inverse_mass, inverse_mass * edges, 0.0);
}

fn momentum(sweep: u32) -> f32 {
    return min(f32(sweep) / f32(sweep + 3u), LIMIT_MAX_MOMENTUM);
}

// Returns whether an edge that can be shortened is too long.
fn sweep_vertex(cloth: u32, vertex: u32, sweep: u32) -> bool {
    let field = SWEEP_POSITIONS + sweep % 2u;
    let position = scratch[scratch_index(field, vertex)];
    let weights = scratch[scratch_index(SWEEP_WEIGHTS, vertex)];
    var correction = vec3f();
    var is_too_long = false;
    let end = springs[vertex + 1u].other;
    for (var index = springs[vertex].other; index < end && weights.x > 0.0; index++) {
        if springs[index].kind == SPRING_LIMIT {
            let other = springs[index].other;
            let edge = scratch[scratch_index(field, other)] - position;
            let limit = springs[index].length + springs[index].knee;
            let excess = length(edge) - limit;
            if excess > 0.0 {
                correction += unit(edge) * (excess / (weights.y + scratch[scratch_index(SWEEP_WEIGHTS, other)].y));
                is_too_long |= excess > LIMIT_TOLERANCE * limit;
            }
        }
    }
    correction = apply_filter(load_filter(vertex), correction) * (LIMIT_RELAXATION * weights.x);
    let moved = correction + momentum(max(sweep, 1u) - 1u) * scratch[scratch_index(SWEEP_MOVE, vertex)];
    scratch[scratch_index(SWEEP_MOVE, vertex)] = moved;
    scratch[scratch_index(SOLUTION, vertex)] += moved / implicit_step_size(cloth);
    scratch[scratch_index(SWEEP_POSITIONS + 1u - sweep % 2u, vertex)] = position + correction + momentum(sweep) * moved;
    return is_too_long;
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let state = &cloths[tile.cloth].state;
    if materials[tile.cloth].has_strain_limit == 0u || (*state).is_asleep != 0u
        || (pass_index.x > 0u && (*state).last_limit_sweep < pass_index.x)
    {
        return;
    }
    var goes_on = pass_index.x == 0u;
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        if pass_index.x == 0u {
            begin_sweeps(tile.cloth, vertex);
        } else {
            goes_on |= sweep_vertex(tile.cloth, vertex, pass_index.x - 1u);
        }
    }
    // Every thread writes the same value, and the test above comes out the same before and after.
    if goes_on {
        (*state).last_limit_sweep = pass_index.x + 1u;
    }
}
