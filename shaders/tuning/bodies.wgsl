// Tuned numbers of rigid bodies. Each states its unit, its reason, and what goes wrong on either side. "By trial" marks a
// value that has no derivation or source. m is the body's mass, and h the integrator's step size.

// The stiffness at first touch of a body's contact with a collider or a body, in units of m/h². Derived: the body's weight
// then sinks a few dozen contacts well into their gap. More lets a resting contact chatter; less makes the law steeper.
const BODY_MIN_STIFFNESS = 0.03;
// The greatest stiffness of any contact of a body, in units of m/h². Derived: one contact then bears some tens of times the
// body's weight. Less leaves impacts to CCD, which only translates a body; more costs iterations.
const BODY_MAX_STIFFNESS = 200.0;
// The cap on the force about which a body's contact is linearised, as a multiple of the last substep's. By trial. More
// keeps a contact stiff, and so sticky, after its load has gone; less lags behind a rising load.
const MAX_LOAD_GROWTH = 2.0;
// The stiffness with which a body holds its pinned vertices, all together, in units of m/h². Derived: its own weight then
// opens a pin by some micrometres. Less shows as stretch under a jerk; more costs iterations.
const BODY_PIN_STIFFNESS = 30.0;
// Coulomb's coefficient between a body and a collider that both have none. That of dry wood on wood.
const DEFAULT_BODY_FRICTION = 0.5;
// In s²/m: the steps of a contact's load share for each unit of the acceleration that it gives. Fewer round the shares of
// many contacts coarsely; more reach MAX_BODY_LOAD_SHARE in gentler impacts.
const BODY_LOAD_SHARE_STEPS = 1000.0;
// The cap on a contact's load share. Derived: 4,096 contacts then fit 32 bits.
const MAX_BODY_LOAD_SHARE = 1e6;
// The round of CCD from which a body gives way to cloth as a vertex does. By trial. Earlier, free cloth can stop a heavy
// body; later, too few rounds are left before impact zones stop it altogether.
const BODY_YIELD_ROUND = 11.0;
// The doublings of a body's inverse mass in each round until then. Derived: the first round then sees a body of a million
// vertices' mass as it is.
const BODY_YIELD_OCTAVES = 2.0;
// The torque with which held cloth resists a body's rolling, as a fraction of the normal force times the body's radius.
// Between that of baize and that of a carpet. Less lets a ball roll about a sheet for minutes; more holds it on a slope.
const ROLLING_RESISTANCE = 0.04;
// In m/s: below this speed of its rim a body's rolling resistance is viscous. Half the speed at which it sleeps. Less stiffens
// the system; more keeps a ball creeping, and awake.
const MIN_ROLLING_SPEED = 5e-4;
// The fraction of its force on a body that held cloth loses to friction between its yarns, as it stretches or recoils. At the
// low end of what woven fabrics lose. Less makes a sheet a trampoline; more deadens a throw.
const SUPPORT_LOSS = 0.1;
// In m/s: below this speed that loss is viscous, so that it bears none of a resting body's weight. By trial. Less makes a body
// creep to its place; more leaves small bounces for longer.
const SUPPORT_LOSS_SPEED = 0.15;
