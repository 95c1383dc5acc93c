// What `audit` hands to `conclude`.

// The shares of a substep's velocity that the guard may take away.
const CUTS = mat2x4f(0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.985, 0.998);

// Two terms: the rise in energy for each cut.
const AUDIT_RISES = 0u;
// The unbalanced impulse; in w, the membrane's energy.
const AUDIT_FORCE = 2u;
const AUDIT_TORQUE = 3u;
// Σ G z and z·G z, for the probe z and the grounded blocks G.
const AUDIT_PROBE_MOMENTUM = 4u;
const AUDIT_PROBE_SPIN = 5u;
// Two terms: the packed inertia tensor.
const AUDIT_INERTIA = 6u;
// Two terms: Σ G, packed.
const AUDIT_MASS = 8u;
const AUDIT_TERMS = 10u;
