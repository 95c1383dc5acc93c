// Tuned numbers of the membrane, springs, materials and air. Each states its unit, its reason, and what goes wrong on
// either side. "By trial" marks a value that has no derivation or source.

// --- Membrane ---

// c in a triangle's buckling load c B / l². Euler's is π² for hinged ends and 4π² for clamped ones. Fitted between them
// on the drape meter. Less lets a coarse mesh shorten where it could have folded; more brings membrane locking back.
const BUCKLING_FACTOR = 16.0;

// The least buckling load, in weights of a strip as long as the triangle. Fitted on `hang` at 16². Less lets coarse cloth
// shrink as it swings; more locks coarse silk.
const MIN_BUCKLING_WEIGHTS = 2.0;

// Newton iterations for a wrinkled triangle's stress. Fitted against an f64 oracle. Fewer leave some compression across
// slanted wrinkles; more cost time in every wrinkled triangle.
const WRINKLE_ITERATIONS = 4;

// The compression that wrinkles take up. Derived: a chord's shortening over a quarter turn. Less locks tight folds; more
// lets cloth visibly shrink.
const MAX_WRINKLE_STRAIN = 0.1;

// The further compression over which a triangle regains its stiffness. By trial. Less is a kink that one linearisation
// overshoots; more lets triangles collapse under a load.
const CRUSH_RAMP = 0.1;

// The wrinkle strain at which the matrix keeps half of the taut stiffness. By trial: about what gravity takes up in a
// substep. Less lets a solve pull wrinkles past taut; more makes them slow to form.
const WRINKLE_SOFTENING_STRAIN = 0.005;

// The least fraction of the taut stiffness that a wrinkle keeps in the matrix. By trial. Less costs iterations, and lets
// a jerk overshoot; more makes folds sluggish.
const MIN_WRINKLE_STIFFNESS = 0.1;

// The least damping of a wrinkle's excess stiffness, in step sizes. Derived: at 1 it cancels that stiffness's inertia, and
// from 2 it is unstable. Less lets wrinkles deepen in free flight.
const WRINKLE_DAMPING = 1.0;

// The dry friction in a wrinkle, as a fraction of Euler's buckling load. Fitted on `pile`. Less lets piles creep;
// more leaves passing wrinkles in taut cloth, and holds up folds that should fall.
const WRINKLE_FRICTION = 0.3;

// In 1/s: the rate of deformation and rotation at which that friction has faded out. By trial. Less lets piles creep;
// more stiffens moving cloth, and costs iterations.
const STRIBECK_RATE = 0.5;

// The cap on that friction's stiffness, in taut stiffnesses. Fitted on `pile`. Less lets piles creep; more costs
// iterations in cloth that is nearly still.
const MAX_WRINKLE_FRICTION_STIFFNESS = 1000.0;

// The fraction of the locking strain from which the matrix stiffens. By trial. Nearer 1, shear chatters at the lock; less
// slows free shear.
const LOCKING_ANTICIPATION = 0.7;

// The strain at which a measured curve's secant is taken when the strain is less, or negative. Less divides round-off;
// more can pass the curve's first point.
const MIN_SECANT_STRAIN = 1e-4;

// The floor on the geometric stiffness's tension, as a fraction of the stretch modulus. About ten times f32's
// precision, since round-off in the stiff directions leaks into the soft ones. Less can make the matrix indefinite;
// more damps motion out of the plane.
const MIN_TENSION = 1e-6;

// The floor on the stretch ratio that divides the stress in the geometric stiffness. By trial. Less blows up on a
// crushed triangle; more misstates the stiffness of compressed cloth.
const MIN_STRETCH_RATIO = 0.1;

// The bound on h (h k + 2 d) / m under which an element is explicit. From Boxerman (2003), with that work's safety
// margin. More risks instability; less keeps soft elements in the matrix.
const EXPLICIT_LIMIT = 0.2;

// The squarings of the best-fit rotation's matrix. Derived: the power 2²² separates eigenvalues about as close as f32
// can tell. Fewer mix two rotations for a slender shape; more add nothing.
const COROTATION_SQUARINGS = 22;

// --- Springs ---

// A tension-only spring longer than this fraction of its rest length is in the matrix. By trial. At 1 a spring that
// goes taut in the solve overshoots; less makes slack springs damp compression.
const TAUT_LENGTH_RATIO = 0.98;

// The same for a slow spring under adaptive IMEX. By trial. Nearer 1, such a spring overshoots too; less leaves fewer slack
// springs for decomposition to split a cloth at.
const SLOW_TAUT_LENGTH_RATIO = 0.998;

// Under adaptive IMEX, a spring is slow while its ends move by less than this fraction of its length in a substep, relative to
// each other. By trial. Less takes fewer slack springs out of the matrix; at 0.02 a swinging sheet iterates a tenth more.
const MAX_SLOW_SPRING_TRAVEL = 0.006;

// The floor on a buckled spring's length, as a fraction of its rest length. By trial. Less nears a closed circle, whose
// chord has no direction; more flattens the law for tight folds.
const MIN_ARC_CHORD = 0.05;

// Newton iterations for a buckled spring's angle, from a series estimate. By trial. Fewer misstate the force in tight
// folds; more cost time for each spring.
const ARC_NEWTON_ITERATIONS = 3;

// c in a jelly spring's force k x (1 + c ε²) at a compressive strain ε, so the force doubles at 18 %. By trial. Less
// lets cells invert on impact; more departs from Young's modulus at small strains.
const CRUSH_STIFFENING = 30.0;

// --- Hysteresis ---

// In rad/s: the rates of the four internal strains. They are a decade apart around 1 Hz, to cover the frequencies of
// cloth's motion. Wider spacing makes the loss ripple with frequency; narrower covers less.
const RELAXATION_RATES = 6.2831853 * vec4f(0.0316, 0.316, 3.16, 31.6);

// The loss factor that the four internal strains give for a weight of 1. Derived: π / (2 ln 10) for rates a decade
// apart. Less gives more loss than the fabric's `hysteresis`, and more gives less.
const LOSS_FACTOR_PER_WEIGHT = 0.682;

// --- Air ---

// The normal force coefficient: the usual figure for a flat plate. Less lets cloth fall flat too fast and catch too
// little wind; more makes it float.
const PRESSURE_COEFFICIENT = 1.2;

// The skin friction coefficient of both sides of a rough plate. By trial. Less lets a flag droop in a wind along it;
// more pulls the flag taut and damps its flutter.
const SKIN_FRICTION_COEFFICIENT = 0.04;

// The drag coefficient of a rope across the airflow: a cylinder's, at Reynolds numbers from 10² to 10⁵. Less lets a rope
// hang too straight in a wind; more blows it too far.
const CYLINDER_DRAG_COEFFICIENT = 1.2;

// The coefficient of the airflow along a rope, on its diameter times its length: π times a rough surface's 0.01. Less lets
// a streaming rope go slack; more pulls it taut.
const ROPE_SKIN_FRICTION_COEFFICIENT = 0.03;

// Past this multiple of its rest area, pressure pushes a vertex no harder. By trial. Without the cap a weak balloon
// grows without end; less weakens the pressure in stretchy cloth.
const MAX_PRESSURE_AREA_RATIO = 4.0;

// Sealed air that is squeezed to less than the inverse of this pushes no harder. No cloth holds such a pressure. More lets
// a piece that a collider flattens swamp the solve's precision; less lets a heavy load crush it.
const MAX_AIR_COMPRESSION = 20.0;
