// Line search, first pass: measures what the linear solve cannot see. That is the membrane's true energy at several
// fractions of the new velocity, and the force and torque that the solve left unbalanced.

//#import common/history
//#import common/math
//#import common/scratch
//#import common/symmetric_matrix
//#import common/tile
//#import common/types
//#import common/uniforms
//#import forces/membrane
//#import forces/membrane_stress
//#import forces/region_moduli
//#import forces/wrinkling
//#import solver/line_search_terms
//#import solver/types
//#import tuning/solver

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> corners: array<Corner>;
@group(0) @binding(4) var<storage> scratch: array<vec3f>;
@group(0) @binding(5) var<storage, read_write> line_search_sums: array<LineSearchSums>;

// The columns are the predicted position, the solve's change to it, and the displacement that backtracking can undo.
fn load_path(vertex: u32, step_size: f32) -> mat3x3f {
    return mat3x3f(
        scratch[scratch_index(PREDICTED_POSITION, vertex)],
        step_size * scratch[scratch_index(SOLUTION, vertex)],
        step_size * scratch[scratch_index(PRECONDITIONED_RESIDUAL, vertex)],
    );
}

struct Energies {
    solved: f32,
    // The energy above `solved` at each of BACKTRACK_FRACTIONS, less the linear term that the solve has balanced.
    changes: mat2x4f,
}

fn triangle_energies(
    material: MembraneMaterial,
    spoke: mat3x3f,
    next: mat3x3f,
    gradient: vec2f,
    next_gradient: vec2f,
) -> Energies {
    let predicted = deformation_gradient(spoke[0], next[0], gradient, next_gradient);
    let change = deformation_gradient(spoke[1], next[1], gradient, next_gradient);
    let displacement = deformation_gradient(spoke[2], next[2], gradient, next_gradient);
    let area = rest_area(gradient, next_gradient);
    let load = buckling_load(material, gradient, next_gradient, area);
    let strain = membrane_strain(predicted);
    let linearised = strain + strain_change(predicted, change);
    let stress = membrane_stress(material, strain, thread_elastic_strain(material.moduli, load, strain));
    let solved_stress = membrane_stress(material, linearised, thread_elastic_strain(material.moduli, load, linearised));
    let geometric = change * tension(material.moduli, strain, stress);
    let slope = dot(solved_stress, strain_change(predicted, displacement))
        + dot(geometric[0], displacement[0]) + dot(geometric[1], displacement[1]);
    let solved = predicted + change;
    let energy = energy_at(material, load, solved);
    let changes = mat2x4f(
        backtracked_energies(material, load, solved, displacement, BACKTRACK_FRACTIONS[0])
            - energy + slope * BACKTRACK_FRACTIONS[0],
        backtracked_energies(material, load, solved, displacement, BACKTRACK_FRACTIONS[1])
            - energy + slope * BACKTRACK_FRACTIONS[1],
    );
    return Energies(area * energy, changes * area);
}

// Wrinkles across the threads only. That bounds the energy from above, and needs no iteration.
fn thread_elastic_strain(moduli: vec4f, load: vec2f, strain: vec3f) -> vec3f {
    let inverse = 1.0 / max(moduli.xy, vec2f(1e-12));
    let biaxial = (moduli.z * load.yx - moduli.yx * load) / max(moduli.x * moduli.y - moduli.z * moduli.z, 1e-24);
    return vec3f(max(strain.xy, -(load + moduli.z * max(strain.xy, biaxial).yx) * inverse), strain.z);
}

fn energy_at(material: MembraneMaterial, load: vec2f, f: mat2x3f) -> f32 {
    let strain = membrane_strain(f);
    return membrane_energy(material, load, strain, thread_elastic_strain(material.moduli, load, strain));
}

fn backtracked_energies(
    material: MembraneMaterial,
    load: vec2f,
    solved: mat2x3f,
    displacement: mat2x3f,
    fractions: vec4f,
) -> vec4f {
    return vec4f(
        energy_at(material, load, solved - displacement * fractions.x),
        energy_at(material, load, solved - displacement * fractions.y),
        energy_at(material, load, solved - displacement * fractions.z),
        energy_at(material, load, solved - displacement * fractions.w),
    );
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if cloths[tile.cloth].state.is_asleep != 0u {
        return;
    }
    let setup = cloths[tile.cloth].setup;
    let is_free = cloths[tile.cloth].state.constrained_mass == 0.0;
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
                    material_at(setup.membrane, setup.first_region, corner),
                    load_path(neighbour, step_size) - own,
                    load_path(next, step_size) - own,
                    corners[corner].gradient,
                    corners[corner].next_gradient,
                );
                sums.terms[SUM_FORCE].w += energies.solved;
                sums.terms[SUM_ENERGY_CHANGES] += energies.changes[0];
                sums.terms[SUM_ENERGY_CHANGES + 1u] += energies.changes[1];
            }
        }

        let row_sum = unpack_symmetric(load_packed(ROW_SUM, vertex));
        let momentum = row_sum * own[2] / step_size;
        var inertia_term = dot(momentum, own[2]) / step_size;
        // A bent edge's part of a row's sum may be negative, which would pass for a gain from backtracking.
        if HAS_BENT_EDGES {
            inertia_term = max(inertia_term, row.mass_area * setup.density * dot(own[2], own[2]) / (step_size * step_size));
        }
        sums.terms[SUM_MOMENTUM] += vec4f(momentum, inertia_term);
        if is_free {
            let arm = own[0] - cloths[tile.cloth].state.centre;
            let unbalanced = scratch[scratch_index(EXTERNAL_IMPULSE, vertex)] - row_sum * own[1] / step_size;
            // Air drag makes a vertex's effective mass depend on direction. Taking the largest never overcorrects.
            let bounds = abs(row_sum[0]) + abs(row_sum[1]) + abs(row_sum[2]);
            let inertia =
                pack_symmetric((dot(arm, arm) * IDENTITY - outer(arm, arm)) * max(bounds.x, max(bounds.y, bounds.z)));
            sums.terms[SUM_FORCE] += vec4f(unbalanced, 0.0);
            sums.terms[SUM_TORQUE] += vec4f(cross(arm, unbalanced), 0.0);
            sums.terms[SUM_ANGULAR_MOMENTUM] += vec4f(cross(arm, momentum), 0.0);
            sums.terms[SUM_INERTIA] += vec4f(inertia.diagonal + ORIENTED_INERTIA * f32(setup.is_oriented), 0.0);
            sums.terms[SUM_INERTIA + 1u] += vec4f(inertia.below, 0.0);
            sums.terms[SUM_MASS] += vec4f(pack_symmetric(row_sum).diagonal, 0.0);
            sums.terms[SUM_MASS + 1u] += vec4f(pack_symmetric(row_sum).below, 0.0);
        }
    }

    for (var term = 0u; term < not_unrolled(LINE_SEARCH_TERMS); term++) {
        let sum = cluster_sum(sums.terms[term], thread);
        if is_cluster_head(thread) && range.x < range.y {
            line_search_sums[range.x / CLUSTER_VERTICES].terms[term] = sum;
        }
    }
}
