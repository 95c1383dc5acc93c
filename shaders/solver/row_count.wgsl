// The running count of the rows that sparse matrix-vector products have multiplied.

// Expects from the kernel: cloths.

// One thread must call this for a cloth.
fn count_rows(cloth: u32, rows: u32) {
    let count = cloths[cloth].state.multiplied_rows;
    cloths[cloth].state.multiplied_rows = count + vec2u(rows, u32(count.x > ~rows));
}
