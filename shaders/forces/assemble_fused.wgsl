// Assembles (M + h D + h² K) Δv = b for the default model and integrator, with the membrane and bending forces in one
// pass. Each vertex gathers its own row from the triangles around it. A triangle is evaluated by all three of its
// vertices, so nothing is scattered and no atomics are needed.

//#import common/block_matrix
//#import common/math
//#import common/scratch
//#import common/types
//#import forces/aerodynamics
//#import forces/assemble_row
//#import forces/bending_force
//#import forces/membrane
//#import forces/membrane_stress
//#import forces/region_moduli
//#import forces/wrinkling

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> corners: array<Corner>;
@group(0) @binding(4) var<storage> hinge_state: array<f32>;
@group(0) @binding(5) var<storage, read_write> blocks: array<Block>;
@group(0) @binding(6) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(7) var<storage, read_write> aggregates: array<Aggregate>;

const IS_GENERAL_PATH = false;

fn load_spoke(corner: u32, position: vec3f, velocity: vec3f) -> Spoke {
    let neighbour = corners[corner].neighbour;
    return Spoke(
        scratch[scratch_index(PREDICTED_POSITION, neighbour)] - position,
        scratch[scratch_index(PREDICTED_VELOCITY, neighbour)] - velocity,
        hinge_state[HINGE_WORDS * spoke_hinge_at(corner) + HINGE_MOMENT],
    );
}

// Each value is computed just before its use, since a GPU runs this kernel near its limit of registers.
fn gather_row(vertex: u32, setup: ClothSetup, step_size: f32, position: vec3f, velocity: vec3f) -> RowForces {
    let first = rows[vertex].first_corner;
    let end = rows[vertex].corner_end;
    let stiffness_scale = step_size * (step_size + setup.damping);
    var sums = RowForces();
    var spoke = load_spoke(first, position, velocity);
    var first_block = mat3x3f();
    // The previous triangle's part of the block of the spoke that it shares with the current triangle.
    var carried = mat3x3f();

    for (var corner = first; corner < end; corner++) {
        let next = load_spoke(select(first, corner + 1u, corner + 1u < end), position, velocity);
        let gradient = corners[corner].gradient;
        let next_gradient = corners[corner].next_gradient;
        let area = rest_area(gradient, next_gradient);
        let rim_moment = hinge_state[HINGE_WORDS * rim_hinge_at(corner) + HINGE_MOMENT];
        sums.force += bending_force(spoke, next, rim_moment, area);
        sums.air_resistance += air_resistance(unit(cross(spoke.offset, next.offset)), area / 3.0);

        let f = deformation_gradient(spoke.offset, next.offset, gradient, next_gradient);
        let rate = deformation_gradient(spoke.rate, next.rate, gradient, next_gradient);
        let strain = membrane_strain(f);
        let strain_rate = strain_change(f, rate);
        let membrane = material_at(setup.membrane, setup.first_region, corner);
        let friction = wrinkle_friction(membrane, gradient, next_gradient, area) * stribeck_factor(rate);
        let elastic = elastic_strain(membrane, buckling_load(membrane, gradient, next_gradient, area), strain);
        var tangent = membrane_tangent(taut_moduli(membrane, elastic), strain, elastic);
        tangent = add_wrinkle_friction(tangent, friction, step_size * strain_rate);
        let stress = membrane_stress(membrane, strain, elastic)
            + viscous_stress(tangent, strain_rate, setup.damping, step_size);

        let own_gradient = -gradient - next_gradient;
        let geometric = tension(membrane.moduli, strain, stress) * own_gradient * (step_size * step_size * area);
        let own = strain_gradients(f, own_gradient);
        sums.force -= own * stress * area;
        let material = own * tangent_moduli(tangent) * (stiffness_scale * area);
        var isotropic = dot(geometric, gradient);
        if setup.bending_in_matrix != BENDING_EXPLICIT {
            isotropic += stiffness_scale * corners[corner].bending;
        }
        let block = carried + material * transpose(strain_gradients(f, gradient)) + isotropic * IDENTITY;
        if corner == first {
            first_block = block;
        } else {
            store_block(corner, block);
        }
        carried = material * transpose(strain_gradients(f, next_gradient)) + dot(geometric, next_gradient) * IDENTITY;
        spoke = next;
    }
    store_block(first, first_block + carried);
    return sums;
}
