// Access to the 3×3 off-diagonal blocks of the sparse system matrix, which has one block for each Corner.

//#import common/math
// Expects from the kernel: blocks.

fn load_block(corner: u32) -> mat3x3f {
    return block_entries(blocks[corner]);
}

fn block_column(corner: u32) -> u32 {
    return blocks[corner].last.y;
}

fn store_block(corner: u32, m: mat3x3f) {
    blocks[corner].pairs = array(m[0].xy, vec2f(m[0].z, m[1].x), m[1].yz, m[2].xy);
    blocks[corner].last.x = bitcast<u32>(m[2].z);
}
