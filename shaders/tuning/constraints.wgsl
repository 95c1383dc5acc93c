// Tuned numbers of constraints. Each states its unit, its reason, and what goes wrong on either side. "By trial" marks
// a value that has no derivation or source.

// In m/s: how fast a hard constraint that is not met draws its vertex in. By trial. Less is slow to assemble a scene;
// more yanks the cloth.
const CONSTRAINT_RECOVERY_SPEED = 2.0;

// The squared length (a sine of 13°) that must be left of a constraint's normal after earlier constraints. By trial.
// Less sends the vertex far to meet both; more drops constraints that could be met.
const MIN_FREE_DIRECTION_SQUARED = 0.05;

// The stiffness with which a hard constraint between two vertices stands in the solve: x times m/h², plus y times the
// fabric's modulus. By trial. Less leaves the projection more to do, which stretches the fabric beside the tie; more costs
// iterations.
const HARD_PAIR_STIFFNESS = vec2f(100.0, 10.0);

// The factor on a tied vertex's mass in the directions that a pin or constraint holds, and in those that a collider holds.
// By trial. Less leaves a tie short of a pin, or presses its vertex into the collider; more loses the free directions in
// round-off.
const CONSTRAINED_MASS_FACTORS = vec2f(1e5, 1e2);

// --- Strain limit ---

// The excess over the limit, as a fraction of the edge's length, at which the sweeps stop. Less sweeps in every substep;
// more shows as stretch.
const LIMIT_TOLERANCE = 0.003;

// The over-relaxation of a sweep. Derived: edges that point every way in a plane share a vertex's mass two to a direction.
// Less converges slowly; more overshoots.
const LIMIT_RELAXATION = 2.0;

// The cap on the fraction of the last sweep's move that the next repeats (Nesterov 1983). By trial. Less spreads a
// correction slowly along a chain of edges; more shortens edges that were within the limit.
const LIMIT_MAX_MOMENTUM = 0.95;
