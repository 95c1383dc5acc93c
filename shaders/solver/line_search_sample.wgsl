// Measures what the linear solve cannot see, for `conclude`: the membrane's true energy if the
// new velocity were cut back, and the force and torque that the solve left unbalanced.

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> corners: array<Corner>;
@group(0) @binding(4) var<storage> work: array<vec3f>;
@group(0) @binding(5) var<storage, read_write> audits: array<Audit>;

// The predicted position, the solve's change to it, and the travel that the guard can take back.
fn load_path(vertex: u32, span: f32) -> mat3x3f {
    return mat3x3f(
        work[at(PREDICTED_POSITION, vertex)],
        span * work[at(SOLUTION, vertex)],
        span * work[at(PROBE, vertex)],
    );
}

struct Energies {
    solved: f32,
    // Each of CUTS' rise above the solved energy, less the slope that the solve has balanced.
    rises: mat2x4f,
}

fn triangle_energies(moduli: vec4f, spoke: mat3x3f, next: mat3x3f, gradient: vec2f, next_gradient: vec2f) -> Energies {
    let predicted = deformation(spoke[0], next[0], gradient, next_gradient);
    let change = deformation(spoke[1], next[1], gradient, next_gradient);
    let travel = deformation(spoke[2], next[2], gradient, next_gradient);

    let strain = membrane_strain(predicted);
    let believed = membrane_stress(moduli, strain + strain_change(predicted, change));
    let turned = change * tension(moduli, strain, membrane_stress(moduli, strain));
    let slope = dot(believed, strain_change(predicted, travel)) + dot(turned[0], travel[0]) + dot(turned[1], travel[1]);

    let solved = predicted + change;
    let energy = membrane_energy(moduli, solved);
    let rises = mat2x4f(
        cut_energies(moduli, solved, travel, CUTS[0]) - energy + slope * CUTS[0],
        cut_energies(moduli, solved, travel, CUTS[1]) - energy + slope * CUTS[1],
    );
    let area = rest_area(gradient, next_gradient);
    return Energies(area * energy, rises * area);
}

fn cut_energies(moduli: vec4f, solved: mat2x3f, travel: mat2x3f, cuts: vec4f) -> vec4f {
    return vec4f(
        membrane_energy(moduli, solved - travel * cuts.x),
        membrane_energy(moduli, solved - travel * cuts.y),
        membrane_energy(moduli, solved - travel * cuts.z),
        membrane_energy(moduli, solved - travel * cuts.w),
    );
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if cloths[tile.cloth].state.is_asleep != 0u {
        return;
    }
    let setup = cloths[tile.cloth].setup;
    let is_free = cloths[tile.cloth].state.held_mass == 0.0;
    let span = implicit_span(tile.cloth);
    var sums = Audit();

    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let own = load_path(vertex, span);
        let row = rows[vertex];
        for (var corner = row.first_corner; corner < row.corner_end; corner++) {
            // A triangle is counted by its lowest vertex.
            let neighbour = corners[corner].neighbour;
            let next = corners[next_corner(row, corner)].neighbour;
            if vertex < min(neighbour, next) {
                let energies = triangle_energies(
                    moduli_at(setup.membrane, setup.first_region, corner),
                    load_path(neighbour, span) - own,
                    load_path(next, span) - own,
                    corners[corner].gradient,
                    corners[corner].next_gradient,
                );
                sums.terms[AUDIT_FORCE].w += energies.solved;
                sums.terms[AUDIT_RISES] += energies.rises[0];
                sums.terms[AUDIT_RISES + 1u] += energies.rises[1];
            }
        }

        let grounded = symmetric(load_packed(GROUNDED, vertex));
        let probe_momentum = grounded * own[2] / span;
        sums.terms[AUDIT_PROBE_MOMENTUM] += vec4f(probe_momentum, dot(probe_momentum, own[2]) / span);
        if is_free {
            let lever = own[0] - cloths[tile.cloth].state.centre;
            let unbalanced = work[at(OUTER_IMPULSE, vertex)] - grounded * own[1] / span;
            // Air makes a vertex heavier one way than another; taking the heaviest never overcorrects.
            let bounds = abs(grounded[0]) + abs(grounded[1]) + abs(grounded[2]);
            let inertia = pack((dot(lever, lever) * IDENTITY - outer(lever, lever)) * max(bounds.x, max(bounds.y, bounds.z)));
            sums.terms[AUDIT_FORCE] += vec4f(unbalanced, 0.0);
            sums.terms[AUDIT_TORQUE] += vec4f(cross(lever, unbalanced), 0.0);
            sums.terms[AUDIT_PROBE_SPIN] += vec4f(cross(lever, probe_momentum), 0.0);
            sums.terms[AUDIT_INERTIA] += vec4f(inertia.diagonal + 1e12 * f32(setup.is_oriented), 0.0);
            sums.terms[AUDIT_INERTIA + 1u] += vec4f(inertia.below, 0.0);
            sums.terms[AUDIT_MASS] += vec4f(pack(grounded).diagonal, 0.0);
            sums.terms[AUDIT_MASS + 1u] += vec4f(pack(grounded).below, 0.0);
        }
    }

    for (var term = 0u; term < AUDIT_TERMS; term++) {
        let sum = cluster_sum(sums.terms[term], thread);
        if leads_cluster(thread) && range.x < range.y {
            audits[range.x / CLUSTER_VERTICES].terms[term] = sum;
        }
    }
}
