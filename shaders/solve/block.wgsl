// Writes a block of the matrix.

fn store_block(corner: u32, m: mat3x3f) {
    blocks[corner].entries = array(m[0].x, m[0].y, m[0].z, m[1].x, m[1].y, m[1].z, m[2].x, m[2].y, m[2].z);
}
