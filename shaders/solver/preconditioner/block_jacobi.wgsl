// The block Jacobi preconditioner, in the constrained form of Boxerman (2003): the inverse of each vertex's filtered
// 3×3 diagonal block. `forces/assemble_row` factors the blocks, while it has them in registers.

//#import common/scratch
//#import common/symmetric_matrix

fn apply_block_jacobi(vertex: u32, residual: vec3f) -> vec3f {
    return ldl_solve(load_packed(BLOCK_FACTOR, vertex), residual);
}
