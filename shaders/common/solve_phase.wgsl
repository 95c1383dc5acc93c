// The phases of a cloth's linear solve. The phase says what the scratch field PRECONDITIONED_RESIDUAL holds.

const PHASE_DONE = 0u;
// The solve's numbers overflowed.
const PHASE_FAILED = 1u;
// The field holds the new velocity, along which the line search runs.
const PHASE_LINE_SEARCH = 2u;
// The field holds the last substep's Δv.
const PHASE_WARM_START = 3u;
// The field holds the preconditioned residual, in this phase and the next.
const PHASE_FIRST_ITERATION = 4u;
const PHASE_ITERATION = 5u;
