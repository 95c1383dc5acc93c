// Decomposition by constraints (Boxerman 2003): a vertex that static friction holds on a collider is fully constrained for
// the solve, so its row is skipped, and it joins no components. `release` chooses these vertices, a substep earlier.

//#import common/aggregate
//#import common/constraint_filter
//#import common/history
//#import common/scratch
//#import common/symmetric_matrix
//#import common/tile
//#import common/types
//#import common/uniforms
//#import solver/types
//#import tuning/solver

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> particles: array<Particle>;
@group(0) @binding(3) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(4) var<storage, read_write> aggregates: array<Aggregate>;
@group(0) @binding(5) var<storage, read_write> components: array<ComponentVertex>;
@group(0) @binding(6) var<storage> rows: array<Row>;

// Returns 1 in x if the vertex sticks, and in y its mass if nothing else constrained it.
fn stick(cloth: u32, vertex: u32) -> vec2f {
    let constraint = load_filter(vertex);
    let is_free = constraint.count == 0.0;
    let has_friction = scratch[scratch_index(CONSTRAINED, vertex)].z > 0.0;
    if particles[vertex].is_stuck == 0u || constraint.count == 3.0 || !(is_free || has_friction) {
        return vec2f();
    }
    let surface_velocity = select(scratch[scratch_index(SURFACE_VELOCITY, vertex)], vec3f(), is_free);
    let sliding = apply_filter(constraint, scratch[scratch_index(PREDICTED_VELOCITY, vertex)] - surface_velocity);
    // The collider has been jerked, or the vertex struck.
    if length(sliding) > MAX_STUCK_SPEED {
        return vec2f();
    }
    components[vertex].stuck_axis = constraint.axis;
    components[vertex].stuck_count = constraint.count;
    scratch[scratch_index(PREDICTED_POSITION, vertex)] -= implicit_step_size(cloth) * sliding;
    scratch[scratch_index(PREDICTED_VELOCITY, vertex)] -= sliding;
    scratch[scratch_index(EXTERNAL_IMPULSE, vertex)] += unpack_symmetric(load_packed(ROW_SUM, vertex)) * sliding;
    scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)] = vec3f();
    scratch[scratch_index(SURFACE_VELOCITY, vertex)] = surface_velocity;
    scratch[scratch_index(CONSTRAINED, vertex)].x = 3.0;
    scratch[scratch_index(CONSTRAINT_AXIS, vertex)] = vec3f();
    if is_free {
        scratch[scratch_index(CONSTRAINED, vertex)].z = STUCK_BY_CONTACTS;
    }
    return vec2f(1.0, f32(is_free) * rows[vertex].mass_area * cloths[cloth].setup.density);
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let range = thread_vertices(tile, thread);
    var stuck = vec2f();
    for (var vertex = range.x; vertex < range.y; vertex++) {
        stuck += stick(tile.cloth, vertex);
    }
    stuck = cluster_sum(vec4f(stuck, 0.0, 0.0), thread).xy;
    if is_cluster_head(thread) && range.x < range.y {
        aggregates[cluster_aggregate(tile.cloth, range.x)].free_rows -= stuck.x;
        aggregates[cluster_aggregate(tile.cloth, range.x)].imposed_momentum.w += stuck.y;
    }
}
