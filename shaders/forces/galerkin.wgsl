// Sums of a row's off-diagonal blocks. Each row of K sums to zero, so they give its diagonal block, and the diagonal blocks
// of the Galerkin product PᵀKP on the multilevel preconditioner's lowest levels.

//#import common/math
//#import common/symmetric_matrix
//#import common/types
// Expects from the kernel: blocks, rows.

// Minus the sums of a row's blocks, each as the two columns of a Packed3x3.
struct BlockSums {
    all: mat2x3f,
    // Of those that lead out of the vertex's cluster, and out of each of the two aggregates above it.
    outward: array<mat2x3f, GALERKIN_LEVELS>,
}

// Adds a row to `before.outward`, and replaces `before.all`.
fn sum_blocks(before: BlockSums, vertex: u32, first_vertex: u32) -> BlockSums {
    var sums = BlockSums(mat2x3f(), before.outward);
    let end = rows[vertex].corner_end;
    for (var corner = rows[vertex].first_corner; corner < end; corner++) {
        let block = blocks[corner];
        let packed = pack_symmetric((block_entries(block) + transpose(block_entries(block))) * 0.5);
        let symmetric = mat2x3f(packed.diagonal, packed.below);
        let clusters_apart = ((vertex - first_vertex) ^ (block.last.y - first_vertex)) / CLUSTER_VERTICES;
        sums.all -= symmetric;
        sums.outward[0] -= symmetric * f32(clusters_apart >= 1u);
        sums.outward[1] -= symmetric * f32(clusters_apart >= 4u);
        sums.outward[2] -= symmetric * f32(clusters_apart >= 16u);
    }
    return sums;
}
