// The fields of `scratch` that a linear solve overwrites, and that each Newton iteration must start from again.

//#import common/scratch

const NEWTON_FIELDS = 7u;

fn saved_field(index: u32) -> u32 {
    // ROW_SUM, BLOCK_FACTOR and CONSTRAINED are five consecutive fields.
    return select(ROW_SUM + index, select(RESIDUAL, EXTERNAL_IMPULSE, index == 6u), index >= 5u);
}
