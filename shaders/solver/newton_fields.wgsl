// The fields of `scratch` that a solve uses up, and that each of Newton's iterations starts from again.

//#import common/scratch

const NEWTON_FIELDS = 7u;

fn kept_field(index: u32) -> u32 {
    // GROUNDED, BLOCK_FACTOR and CONSTRAINED follow each other.
    return select(GROUNDED + index, select(RESIDUAL, EXTERNAL_IMPULSE, index == 6u), index >= 5u);
}
