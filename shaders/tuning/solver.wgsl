// Tuned numbers of the linear solve, the line search and sleep. Each states its unit, its reason, and what goes wrong
// on either side. "By trial" marks a value that has no derivation or source.

// --- Preconditioned conjugate gradient (PCG) ---

// The floor on a 3×3 block's pivots, as a fraction of its trace. Derived from f32's relative precision. Less inverts
// round-off; more weakens the preconditioner in a stiff block's soft direction.
const MIN_PIVOT_FRACTION = 1e-7;

// The factor by which incomplete Cholesky may shrink a pivot before the vertex falls back to block Jacobi. By trial.
// Less discards good factors; more lets a vanishing pivot dominate.
const MAX_PIVOT_SHRINKAGE = 10.0;

// The weight of the multilevel preconditioner's coarse levels against block Jacobi: in free cloth, and in cloth that lies on
// something. Fitted on the matrices of hanging, draped and worn cloth. Less leaves more error in smooth motion; more
// iterates more in folds, and past 1 is not positive definite.
const COARSE_WEIGHTS = vec2f(1.0, 0.5);

// PCG stops when p·A p falls under this fraction of z·A z, from which it is found by subtraction. About ten times f32's
// precision. Less steps on round-off; more ends hard solves early.
const MIN_CURVATURE_FRACTION = 1e-6;

// The cap on the convergence test's reference norm, as a multiple of the last substep's ΔvᵀMΔv. By trial. Less costs
// iterations whenever motion picks up; more stops stiff cloth's solves too soon.
const MAX_NORM_GROWTH = 4.0;

// The fraction of its mass that must touch something for an island to get the whole of the looser tolerance. By trial.
// Less loosens a swinging cloth that brushes something, whose errors add up; more costs iterations under contact.
const FULL_CONTACT_FRACTION = 0.05;

// The fraction of the least acceleration that is the floor of the convergence test in cloth that lies on nothing. Fitted on
// the drape meter. Less iterates more near rest; more stops hanging cloth short of its place, by an amount that depends on
// the mesh.
const FREE_FLOOR_FRACTION = 0.6;

// An island this many times heavier than its lightest cloth starts to tighten its convergence test. By trial. Less
// costs iterations for ordinary outfits; more leaves the light cloth unconverged.
const ISLAND_MASS_RATIO = 10.0;

// The floor on the factor by which a light cloth scales its island's reference norm. By trial. Less lets a scrap use up
// the island's iterations; more leaves very light cloth unconverged.
const MIN_NORM_SCALE = 1e-3;

// In m/s: a solve whose root mean square Δv, in the matrix's norm, is above this limits the friction between cloths. By
// trial, a few times gravity's in a substep. Less restarts solves for nothing; more lets a jerk drag other cloth along.
const JERK_SPEED = 0.15;

// The relative residual at which a solve limits friction. By trial. Less throws away more of the iterations' progress;
// more judges friction by a slide that has yet to spread through the cloth.
const FRICTION_LIMIT_RESIDUAL = 0.1;

// A solve loses its loose tolerance if limiting friction raises its relative residual above this. By trial. Less solves
// every falling drape tightly; more leaves a jerked cloth's friction too strong.
const FRICTION_EXCESS_RESIDUAL = 0.2;

// How often a workgroup of `solver/pcg/work_sharing` tries for a task before it leaves the solve to the others: about a
// millisecond. By trial. Fewer lose a core to each interrupt; more spin while the other workgroup's thread is not scheduled.
const MAX_CLAIM_ATTEMPTS = 20000u;

// --- Decomposition ---

// The most vertices of a component that one thread solves. By trial. Fewer give more components a turn of the whole island's
// workgroups; more keep one thread of a GPU busy for long.
const MAX_SMALL_COMPONENT = 32u;

// The large components of an island that get a turn each. The last turn takes all the rest. Fewer share more solves; more
// lengthen the work of the last workgroup, since a turn visits every row.
const MAX_LARGE_COMPONENTS = 32u;

// In m/s: a vertex that slides more slowly may stick. By trial. Less skips fewer rows; more stops cloth early.
const MAX_STUCK_SPEED = 0.015;

// --- Line search ---

// The fractions of a substep's velocity that backtracking may take away. By trial. They crowd towards 1 because after a
// violent pull only a tiny step is safe. Wider gaps take away more motion than needed, and each further sample costs an
// energy evaluation for every triangle.
const BACKTRACK_FRACTIONS = mat2x4f(0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.985, 0.998);

// The decrease of the objective that backtracking must win, as a fraction of the cloth's energy. By trial. Less damps
// cloth on round-off; more lets a failed linearisation add energy.
const MIN_BACKTRACK_DECREASE = 1e-3;

// In m/s²: sets the floor of the energy that MIN_BACKTRACK_DECREASE scales, as that of a substep's free fall. The
// Earth's gravity, rounded. Less backtracks resting cloth on round-off; more misses failures in gentle motion.
const NOMINAL_GRAVITY = 10.0;

// The cap on the line search's step, as a fraction of the velocity. Derived: -1 stops the cloth, so more could reverse
// it. Less leaves the residual doing work.
const MAX_LINE_SEARCH_STEP = 1.0;

// In kg·m²: added to each vertex's inertia under an orientation constraint, to cancel the angular momentum correction.
// Any value far above a real cloth's does. Less fights the constraint; far more overflows.
const ORIENTED_INERTIA = 1e12;

// --- Sleep ---

// In seconds: how long a cloth must be still before it sleeps. By trial. Less can freeze a slow swing at its turning
// point; more simulates resting cloth for longer.
const SLEEP_DELAY = 0.5;
