// The phases of a cloth's linear solve. The phase says what the scratch field PRECONDITIONED_RESIDUAL holds.

const PHASE_DONE = 0u;
// The solve's numbers overflowed.
const PHASE_FAILED = 1u;
// The field holds the new velocity, along which the line search runs.
const PHASE_LINE_SEARCH = 2u;
// The field is zero, and the product is the friction that `collision/response/friction_limit` takes away.
const PHASE_LIMIT_FRICTION = 3u;
// `solver/pcg/residual_test` has ended the solve, and nothing is multiplied.
const PHASE_CONVERGED = 4u;
// With decomposition: one component takes its last step, and the next is measured in place of a product.
const PHASE_NEXT_COMPONENT = 5u;
// With decomposition: the field holds the solution, and the stuck vertices' rows give the force on them.
const PHASE_STUCK_FORCES = 6u;
// The field holds the last substep's Δv.
const PHASE_WARM_START = 7u;
// The field holds the preconditioned residual, in this phase and the later ones.
const PHASE_FIRST_ITERATION = 8u;
// The first iteration after the matrix has changed.
const PHASE_RESTART = 9u;
const PHASE_ITERATION = 10u;
