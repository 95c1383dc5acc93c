// Finishes each vertex's row: adds the air and the contacts, and factors its diagonal block.
// The kernel provides `gather`, for the cloth's own forces.

//#import common/aggregate
//#import common/history
//#import common/math
//#import common/scratch
//#import common/tile
//#import common/types
//#import common/uniforms
//#import forces/aerodynamics

struct Gathered {
    force: vec3f,
    // The diagonal block of h D + h² K: minus the sum of the row's other blocks.
    stiffness: mat3x3f,
    air_resistance: mat3x3f,
}

fn store_packed(field: u32, vertex: u32, packed: Packed3x3) {
    scratch[at(field, vertex)] = packed.diagonal;
    scratch[at(field + 1u, vertex)] = packed.below;
}

fn cluster_sum_symmetric(m: mat3x3f, thread: u32) -> Packed3x3 {
    let packed = pack(m);
    return Packed3x3(cluster_sum(vec4f(packed.diagonal, 0.0), thread).xyz, cluster_sum(vec4f(packed.below, 0.0), thread).xyz);
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if cloths[tile.cloth].state.is_asleep != 0u {
        return;
    }
    let setup = cloths[tile.cloth].setup;
    let step_size = implicit_step_size(tile.cloth);
    var cluster_residual = vec4f();
    var cluster_grounded = mat3x3f();
    var cluster_stiffness = mat3x3f();

    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let position = scratch[at(PREDICTED_POSITION, vertex)];
        let velocity = scratch[at(PREDICTED_VELOCITY, vertex)];
        let gathered = gather(vertex, setup, step_size, position, velocity);

        let airflow = (1.0 - setup.wind_shielding) * wind_at(cloths[tile.cloth].state.origin, position) + setup.air_velocity - velocity;
        let drag = gathered.air_resistance * (0.5 * substep.air_density * length(airflow));
        // Twice the drag is the slope of a force that is quadratic in speed.
        let grounded = symmetric(load_packed(GROUNDED, vertex)) + (2.0 * step_size) * drag;
        let outer_impulse = scratch[at(EXTERNAL_IMPULSE, vertex)] + step_size * drag * airflow;
        var residual = outer_impulse + step_size * gathered.force;
        var contact_block = mat3x3f();
        if scratch[at(CONSTRAINED, vertex)].y >= 0.0 {
            residual += scratch[at(RESIDUAL, vertex)];
            contact_block = symmetric(load_packed(BLOCK_FACTOR, vertex));
        }

        let constraint = load_constraint(vertex);
        let free = mat3x3f(
            free_part(constraint, IDENTITY[0]),
            free_part(constraint, IDENTITY[1]),
            free_part(constraint, IDENTITY[2]),
        );
        let held = IDENTITY - free;
        let stiffness = symmetric(pack(gathered.stiffness));
        let held_stiffness = held * (grounded + stiffness) * held;
        let free_grounded = free * (grounded + contact_block) * free;
        let free_stiffness = free * stiffness * free;

        store_packed(GROUNDED, vertex, pack(grounded));
        store_packed(BLOCK_FACTOR, vertex, factor(free_grounded + free_stiffness + held_stiffness));
        scratch[at(EXTERNAL_IMPULSE, vertex)] = outer_impulse;
        scratch[at(RESIDUAL, vertex)] = residual;
        cluster_residual += vec4f(free * residual, dot(residual, scratch[at(PRECONDITIONED_RESIDUAL, vertex)]));
        // To its cluster, a held vertex or a contact is a spring to the ground.
        cluster_grounded += free_grounded + held_stiffness;
        cluster_stiffness += free_stiffness;
    }

    cluster_residual = cluster_sum(cluster_residual, thread);
    let grounded = cluster_sum_symmetric(cluster_grounded, thread);
    let stiffness = cluster_sum_symmetric(cluster_stiffness, thread);
    if leads_cluster(thread) && range.x < range.y {
        let node = cluster_node(tile.cloth, range.x);
        aggregates[node].residual = cluster_residual;
        aggregates[node].grounded = grounded;
        aggregates[node].stiffness = stiffness;
    }
}
