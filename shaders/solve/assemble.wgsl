// Builds one row of (M + h D + h² K) Δv = b for each vertex, by walking the triangles around it.
// Each triangle is worked out by all three of its vertices, so nothing is scattered and no
// atomics are needed.

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> corners: array<Corner>;
@group(0) @binding(4) var<storage> bends: array<f32>;
@group(0) @binding(5) var<storage, read_write> blocks: array<Block>;
@group(0) @binding(6) var<storage, read_write> work: array<vec3f>;
@group(0) @binding(7) var<storage, read_write> nodes: array<Node>;

struct Spoke {
    offset: vec3f,
    rate: vec3f,
    moment: f32,
}

struct Gathered {
    force: vec3f,
    // The diagonal block of h D + h² K: minus the sum of the row's other blocks.
    stiffness: mat3x3f,
    air_resistance: mat3x3f,
}

fn load_spoke(corner: u32, position: vec3f, velocity: vec3f, damping: f32) -> Spoke {
    let neighbour = corners[corner].neighbour;
    var spoke = Spoke(
        work[at(PREDICTED_POSITION, neighbour)] - position,
        vec3f(),
        bends[BEND_SIZE * corners[corner].spoke_hinge + BEND_MOMENT],
    );
    if damping > 0.0 {
        spoke.rate = work[at(PREDICTED_VELOCITY, neighbour)] - velocity;
    }
    return spoke;
}

// The moments on a triangle's three edges, as a force on the vertex between spokes a and b.
fn bending_force(a: Spoke, b: Spoke, rim_moment: f32, area: f32) -> vec3f {
    let rim = a.offset - b.offset;
    let normal = cross(a.offset, b.offset);
    let torque = a.moment * dot(unit(a.offset), rim) - b.moment * dot(unit(b.offset), rim) - rim_moment * length(rim);
    // A triangle crushed below half its area gets no more leverage.
    return normal * select(0.0, torque / max(dot(normal, normal), area * area), area > 0.0);
}

fn gather(vertex: u32, setup: ClothSetup, span: f32, position: vec3f, velocity: vec3f) -> Gathered {
    let first = rows[vertex].first_corner;
    let end = rows[vertex].corner_end;
    let viscous_span = span * (span + setup.damping);
    let first_spoke = load_spoke(first, position, velocity, setup.damping);
    var gathered = Gathered();
    var spoke = first_spoke;
    var first_block = mat3x3f();
    // The last triangle's share of the block of the spoke that it has in common with this one.
    var carried = mat3x3f();

    for (var corner = first; corner < end; corner++) {
        var next = first_spoke;
        if corner + 1u < end {
            next = load_spoke(corner + 1u, position, velocity, setup.damping);
        }
        let gradient = corners[corner].gradient;
        let next_gradient = corners[corner].next_gradient;
        let own_gradient = -gradient - next_gradient;
        let area = rest_area(gradient, next_gradient);

        let f = deformation(spoke.offset, next.offset, gradient, next_gradient);
        let strain = membrane_strain(f);
        let own = strain_gradients(f, own_gradient);
        let of_spoke = strain_gradients(f, gradient);
        let of_next = strain_gradients(f, next_gradient);
        let strain_rate = spoke.rate * of_spoke + next.rate * of_next;
        let membrane = moduli_at(setup, corner);
        let stress = membrane_stress(membrane, strain + setup.damping * strain_rate);
        gathered.force -= own * stress * area;
        let rim_moment = bends[BEND_SIZE * rim_hinge_at(corner) + BEND_MOMENT];
        gathered.force += bending_force(spoke, next, rim_moment, area);
        gathered.air_resistance += air_resistance(unit(cross(spoke.offset, next.offset)), area / 3.0);

        let k = membrane * (viscous_span * area);
        let material = mat3x3f(k.x * own[0] + k.z * own[1], k.z * own[0] + k.y * own[1], k.w * own[2]);
        let geometric = tension(membrane, strain, stress) * own_gradient * (span * span * area);
        var isotropic = dot(geometric, gradient);
        if setup.bending_in_matrix != 0u {
            isotropic += viscous_span * corners[corner].bending;
        }
        let block = carried + material * transpose(of_spoke) + isotropic * IDENTITY;
        carried = material * transpose(of_next) + dot(geometric, next_gradient) * IDENTITY;
        gathered.stiffness -= block;
        if corner == first {
            first_block = block;
        } else {
            store_block(corner, block);
        }
        spoke = next;
    }
    store_block(first, first_block + carried);
    gathered.stiffness -= carried;
    return gathered;
}

fn store_packed(field: u32, vertex: u32, packed: Packed) {
    work[at(field, vertex)] = packed.diagonal;
    work[at(field + 1u, vertex)] = packed.below;
}

fn cluster_sum_symmetric(m: mat3x3f, thread: u32) -> Packed {
    let packed = pack(m);
    return Packed(cluster_sum(vec4f(packed.diagonal, 0.0), thread).xyz, cluster_sum(vec4f(packed.below, 0.0), thread).xyz);
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    let setup = cloths[tile.cloth].setup;
    let span = implicit_span(tile.cloth);
    var cluster_residual = vec4f();
    var cluster_grounded = mat3x3f();
    var cluster_stiffness = mat3x3f();

    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let position = work[at(PREDICTED_POSITION, vertex)];
        let velocity = work[at(PREDICTED_VELOCITY, vertex)];
        let gathered = gather(vertex, setup, span, position, velocity);

        let airflow = (1.0 - setup.shelter) * wind_at(cloths[tile.cloth].state.origin, position) + setup.air_velocity - velocity;
        let drag = gathered.air_resistance * (0.5 * substep.air_density * length(airflow));
        // Twice the drag is the slope of a force that is quadratic in speed.
        let grounded = symmetric(load_packed(GROUNDED, vertex)) + (2.0 * span) * drag;
        let outer_impulse = work[at(OUTER_IMPULSE, vertex)] + span * drag * airflow;
        var residual = outer_impulse + span * gathered.force;
        var contact_block = mat3x3f();
        if work[at(CONSTRAINED, vertex)].y >= 0.0 {
            residual += work[at(RESIDUAL, vertex)];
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
        work[at(OUTER_IMPULSE, vertex)] = outer_impulse;
        work[at(RESIDUAL, vertex)] = residual;
        cluster_residual += vec4f(free * residual, dot(residual, work[at(PROBE, vertex)]));
        // To its cluster, a held vertex or a contact is a spring to the ground.
        cluster_grounded += free_grounded + held_stiffness;
        cluster_stiffness += free_stiffness;
    }

    cluster_residual = cluster_sum(cluster_residual, thread);
    let grounded = cluster_sum_symmetric(cluster_grounded, thread);
    let stiffness = cluster_sum_symmetric(cluster_stiffness, thread);
    if leads_cluster(thread) && range.x < range.y {
        let node = cluster_node(tile.cloth, range.x);
        nodes[node].residual = cluster_residual;
        nodes[node].grounded = grounded;
        nodes[node].stiffness = stiffness;
    }
}
