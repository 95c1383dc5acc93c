// Assembles the linear system on the general force path, from the forces and blocks that `membrane_general`,
// `spring_forces` and `bending_linearise` have written. It takes the place of `assemble_fused`.

//#import common/block_matrix
//#import common/math
//#import common/scratch
//#import common/symmetric_matrix
//#import common/types
//#import common/uniforms
//#import forces/aerodynamics
//#import forces/assemble_row
//#import forces/membrane
//#import forces/types

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> corners: array<Corner>;
@group(0) @binding(4) var<storage> evaluations: array<ForceEvaluation>;
@group(0) @binding(5) var<storage, read_write> blocks: array<Block>;
@group(0) @binding(6) var<storage, read_write> scratch: array<vec3f>;
@group(0) @binding(7) var<storage, read_write> aggregates: array<Aggregate>;

const IS_GENERAL_PATH = true;

fn gather_row(vertex: u32, setup: ClothSetup, step_size: f32, position: vec3f, velocity: vec3f) -> RowForces {
    var sums = RowForces();
    sums.force = mat2x3f(evaluations[vertex].force, evaluations[vertex].summed_force) * substep.force_weights;
    sums.far_stiffness = unpack_symmetric(evaluations[vertex].far_stiffness);
    let row = rows[vertex];
    for (var corner = row.first_corner; corner < row.corner_end; corner++) {
        let spoke = scratch[scratch_index(PREDICTED_POSITION, corners[corner].neighbour)] - position;
        let next = scratch[scratch_index(PREDICTED_POSITION, corners[next_corner(row, corner)].neighbour)] - position;
        let area = rest_area(corners[corner].gradient, corners[corner].next_gradient);
        sums.air_resistance += air_resistance(unit(cross(spoke, next)), area / 3.0);
        var block = mat3x3f();
        if substep.jacobian != JACOBIAN_NONE {
            block = load_block(corner)
                + (f32(setup.bending_in_matrix != BENDING_EXPLICIT) * step_size * (step_size + setup.damping)
                    * corners[corner].bending) * IDENTITY;
        }
        store_block(corner, block);
    }
    return sums;
}
