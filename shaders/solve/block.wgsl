// Reads and writes a block of the matrix.

fn load_block(corner: u32) -> mat3x3f {
    let e = blocks[corner].entries;
    return mat3x3f(e[0], e[1], e[2], e[3], e[4], e[5], e[6], e[7], e[8]);
}

fn store_block(corner: u32, m: mat3x3f) {
    blocks[corner].entries = array(m[0].x, m[0].y, m[0].z, m[1].x, m[1].y, m[1].z, m[2].x, m[2].y, m[2].z);
}
