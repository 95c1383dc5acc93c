// Measures what the linear solve cannot see, for `conclude`: the membrane's true energy if the
// new velocity were cut back, and the force and torque that the solve left unbalanced.

//#import common/history
//#import common/math
//#import common/scratch
//#import common/tile
//#import common/types
//#import forces/membrane
//#import forces/region_moduli
//#import solver/line_search_terms
//#import solver/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> corners: array<Corner>;
@group(0) @binding(4) var<storage> scratch: array<vec3f>;
@group(0) @binding(5) var<storage, read_write> line_search_sums: array<LineSearchSums>;

// The predicted position, the solve's change to it, and the travel that the guard can take back.
fn load_path(vertex: u32, step_size: f32) -> mat3x3f {
    return mat3x3f(
        scratch[at(PREDICTED_POSITION, vertex)],
        step_size * scratch[at(SOLUTION, vertex)],
        step_size * scratch[at(PRECONDITIONED_RESIDUAL, vertex)],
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
    let displacement = deformation(spoke[2], next[2], gradient, next_gradient);

    let strain = membrane_strain(predicted);
    let believed = membrane_stress(moduli, strain + strain_change(predicted, change));
    let turned = change * tension(moduli, strain, membrane_stress(moduli, strain));
    let slope = dot(believed, strain_change(predicted, displacement)) + dot(turned[0], displacement[0]) + dot(turned[1], displacement[1]);

    let solved = predicted + change;
    let energy = membrane_energy(moduli, solved);
    let rises = mat2x4f(
        cut_energies(moduli, solved, displacement, CUTS[0]) - energy + slope * CUTS[0],
        cut_energies(moduli, solved, displacement, CUTS[1]) - energy + slope * CUTS[1],
    );
    let area = rest_area(gradient, next_gradient);
    return Energies(area * energy, rises * area);
}

fn cut_energies(moduli: vec4f, solved: mat2x3f, displacement: mat2x3f, cuts: vec4f) -> vec4f {
    return vec4f(
        membrane_energy(moduli, solved - displacement * cuts.x),
        membrane_energy(moduli, solved - displacement * cuts.y),
        membrane_energy(moduli, solved - displacement * cuts.z),
        membrane_energy(moduli, solved - displacement * cuts.w),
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
    let step_size = implicit_step_size(tile.cloth);
    var sums = LineSearchSums();

    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let own = load_path(vertex, step_size);
        let row = rows[vertex];
        for (var corner = row.first_corner; corner < row.corner_end; corner++) {
            // A triangle is counted by its lowest vertex.
            let neighbour = corners[corner].neighbour;
            let next = corners[next_corner(row, corner)].neighbour;
            if vertex < min(neighbour, next) {
                let energies = triangle_energies(
                    moduli_at(setup.membrane, setup.first_region, corner),
                    load_path(neighbour, step_size) - own,
                    load_path(next, step_size) - own,
                    corners[corner].gradient,
                    corners[corner].next_gradient,
                );
                sums.terms[AUDIT_FORCE].w += energies.solved;
                sums.terms[AUDIT_RISES] += energies.rises[0];
                sums.terms[AUDIT_RISES + 1u] += energies.rises[1];
            }
        }

        let grounded = symmetric(load_packed(GROUNDED, vertex));
        let probe_momentum = grounded * own[2] / step_size;
        sums.terms[AUDIT_PROBE_MOMENTUM] += vec4f(probe_momentum, dot(probe_momentum, own[2]) / step_size);
        if is_free {
            let lever = own[0] - cloths[tile.cloth].state.centre;
            let unbalanced = scratch[at(EXTERNAL_IMPULSE, vertex)] - grounded * own[1] / step_size;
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
            line_search_sums[range.x / CLUSTER_VERTICES].terms[term] = sum;
        }
    }
}
