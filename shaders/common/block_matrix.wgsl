// Access to the 3×3 off-diagonal blocks of the sparse system matrix, which has one block for each Corner.

//#import common/block_format
//#import common/math
// Expects from the kernel: blocks.

fn load_block(corner: u32) -> mat3x3f {
    return block_entries(blocks[corner]);
}

fn block_column(corner: u32) -> u32 {
    return u32(blocks[corner].high.w & BLOCK_COLUMN_MASK);
}

fn store_block(corner: u32, m: mat3x3f) {
    blocks[corner] = pack_block(m, block_column(corner));
}
