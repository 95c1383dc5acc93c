// How far a cloth's solve has come, which says what its PRECONDITIONED_RESIDUAL holds.

const PHASE_DONE = 0u;
// Its numbers overflowed.
const PHASE_FAILED = 1u;
const PHASE_GUARD = 2u;
const PHASE_WARM_START = 3u;
const PHASE_FIRST_ITERATION = 4u;
const PHASE_ITERATION = 5u;
