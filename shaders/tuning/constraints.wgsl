// Tuned numbers of constraints. Each states its unit, its reason, and what goes wrong on either side. "By trial" marks
// a value that has no derivation or source.

// In m/s: how fast a hard constraint that is not met draws its vertex in. By trial. Less is slow to assemble a scene;
// more yanks the cloth.
const CONSTRAINT_RECOVERY_SPEED = 2.0;

// The squared length (a sine of 13°) that must be left of a constraint's normal after earlier constraints. By trial.
// Less sends the vertex far to meet both; more drops constraints that could be met.
const MIN_FREE_DIRECTION_SQUARED = 0.05;

// The stiffness of a hard constraint between two vertices: x times m/h², plus y times the fabric's modulus. By trial.
// Less opens the joint under load; more costs iterations.
const HARD_PAIR_STIFFNESS = vec2f(100.0, 10.0);
