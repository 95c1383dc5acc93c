// What a cloth's PROBE holds, and so what the next reduction does with its product.
const PHASE_DONE = 0u;
const PHASE_WARM_START = 1u;
const PHASE_FIRST_ITERATION = 2u;
const PHASE_ITERATION = 3u;
const PHASE_GUARD = 4u;
