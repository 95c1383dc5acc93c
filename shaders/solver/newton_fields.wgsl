// The fields of `work` that a solve uses up, and that each of Newton's iterations starts from again.

const KEPT_FIELDS = 7u;

fn kept_field(index: u32) -> u32 {
    // GROUNDED, BLOCK_FACTOR and CONSTRAINED follow each other.
    return select(GROUNDED + index, select(RESIDUAL, OUTER_IMPULSE, index == 6u), index >= 5u);
}
