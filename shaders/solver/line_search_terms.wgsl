// The terms of LineSearchSums, which `line_search_sample` writes and `line_search_apply` reads.

// Two terms: the change in energy at each of BACKTRACK_FRACTIONS.
const SUM_ENERGY_CHANGES = 0u;
// The unbalanced impulse; in w, the membrane's energy.
const SUM_FORCE = 2u;
const SUM_TORQUE = 3u;
// Σ G z and z·G z, for the search direction z and the blocks G of ROW_SUM.
const SUM_MOMENTUM = 4u;
const SUM_ANGULAR_MOMENTUM = 5u;
// Two terms: the packed inertia tensor.
const SUM_INERTIA = 6u;
// Two terms: Σ G, packed.
const SUM_MASS = 8u;
const LINE_SEARCH_TERMS = 10u;
