// Builds one row of (M + h D + h² K) Δv = b for each vertex, by walking the triangles around it.
// Each triangle is worked out by all three of its vertices, so nothing is scattered and no
// atomics are needed.

//#import common/block_matrix
//#import common/math
//#import common/scratch
//#import common/types
//#import forces/aerodynamics
//#import forces/assemble_row
//#import forces/bending_force
//#import forces/membrane
//#import forces/region_moduli

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> corners: array<Corner>;
@group(0) @binding(4) var<storage> hinge_state: array<f32>;
@group(0) @binding(5) var<storage, read_write> blocks: array<Block>;
@group(0) @binding(6) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(7) var<storage, read_write> aggregates: array<Aggregate>;

fn load_spoke(corner: u32, position: vec3f, velocity: vec3f, damping: f32) -> Spoke {
    let neighbour = corners[corner].neighbour;
    var spoke = Spoke(
        scratch[at(PREDICTED_POSITION, neighbour)] - position,
        vec3f(),
        hinge_state[HINGE_WORDS * corners[corner].spoke_hinge + HINGE_MOMENT],
    );
    if damping > 0.0 {
        spoke.rate = scratch[at(PREDICTED_VELOCITY, neighbour)] - velocity;
    }
    return spoke;
}

fn gather(vertex: u32, setup: ClothSetup, step_size: f32, position: vec3f, velocity: vec3f) -> Gathered {
    let first = rows[vertex].first_corner;
    let end = rows[vertex].corner_end;
    let viscous_span = step_size * (step_size + setup.damping);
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
        let membrane = moduli_at(setup.membrane, setup.first_region, corner);
        let stress = membrane_stress(membrane, strain + setup.damping * strain_rate);
        gathered.force -= own * stress * area;
        let rim_moment = hinge_state[HINGE_WORDS * rim_hinge_at(corner) + HINGE_MOMENT];
        gathered.force += bending_force(spoke, next, rim_moment, area);
        gathered.air_resistance += air_resistance(unit(cross(spoke.offset, next.offset)), area / 3.0);

        let k = membrane * (viscous_span * area);
        let material = mat3x3f(k.x * own[0] + k.z * own[1], k.z * own[0] + k.y * own[1], k.w * own[2]);
        let geometric = tension(membrane, strain, stress) * own_gradient * (step_size * step_size * area);
        var isotropic = dot(geometric, gradient);
        if setup.bending_in_matrix != BENDING_EXPLICIT {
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
