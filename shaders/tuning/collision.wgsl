// Tuned numbers of collision detection and response, where the rest gap is the distance at which two surfaces rest on
// each other. Each states its unit, its reason, and what goes wrong on either side. "By trial" marks a value that has
// no derivation or source.

// --- Broad and narrow phase ---

// Padding of a box, as a fraction of its distance from the BVH's origin. Derived: a few times f32's relative precision
// of 6e-8. Less can lose a pair far from the origin; more tests pairs for nothing.
const BVH_ROUND_OFF = 3e-7;

// In metres: a pair that starts nearer than this has no side to be kept on. About ten times f32's round-off at a metre.
// Less trusts normals that are noise; more leaves close pairs unprotected.
const MIN_SEPARATION = 1e-6;

// In metres: a pair that starts nearer than this to a simplified collider's shell counts as inside it. It must be over
// MIN_SEPARATION by more than round-off, or a pair could escape both the shell's CCD and the true mesh's.
const SHELL_TOLERANCE = 4e-6;

// The squared sine under which two edges span no plane. By trial. Less builds a normal from round-off; more leaves the
// normal of nearly parallel edges imprecise.
const PARALLEL_SINE_SQUARED = 1e-9;

// The squared sine (about 6°) under which an edge-edge contact fades out. By trial. Less lets the contact jump along
// parallel edges; more weakens edges that cross at a shallow angle.
const PARALLEL_FADE_SINE_SQUARED = 0.01;

// The rest gap of edges and faces on an analytic shape, as a fraction of the vertices'. By trial. At 1, flat cloth has
// needless contacts beside its constraints; less lets edges sink at corners.
const SDF_EDGE_GAP_FRACTION = 0.9;

// The rest gap of edges and faces on a round shape, as a fraction of the vertices'. It is small because every edge is a
// chord that dips below its vertices. By trial. More makes a contact of every chord; less lets coarse cloth sink
// towards the surface.
const ROUND_SDF_EDGE_GAP_FRACTION = 0.5;

// The rest gap within one cloth, as a fraction of the pair's distance in the rest shape. By trial. Near 1, a fine mesh
// resists compression by contact; less lets tight folds close further.
const NEIGHBOUR_GAP_FRACTION = 0.5;

// The floor on the rest gap within one cloth, as a fraction of the usual one, for primitives that coincide at rest. By
// trial. Less makes their penalty very steep; more pushes a very fine mesh apart.
const MIN_NEIGHBOUR_GAP_FRACTION = 0.02;

// --- Contact generation ---

// A contact takes its normal where the pair comes within this fraction of its rest gap. By trial. Less takes more
// advancement steps; more takes the normal before a sliding pair has really met.
const CONTACT_NORMAL_GAP_FRACTION = 0.25;

// The cosines between a contact's normal and its triangle's, over which the first turns to the second: from 55° to 40°. By
// trial. Higher leaves ghost collisions in a pressed contact; lower lets a border slide into the cloth that it meets.
const GHOST_NORMAL_COSINES = vec2f(0.57, 0.77);

// The cap on a contact's allowance for a substep's fall, as a fraction of the clearance. By trial. Less lets resting
// contacts chatter in long substeps; more holds cloth that is not yet touching.
const MAX_GRAVITY_GAP_FRACTION = 0.4;

// How much of the allowance for a fall is lost for each metre of relative displacement. By trial. Less makes separating
// pairs stick; more lets slowly sliding pairs chatter.
const GRAVITY_ALLOWANCE_FADE = 0.25;

// The start depth that a point may bring from a neighbouring triangle, as a fraction of the rest gap. By trial. Less
// makes each new triangle an impact; more lets a real impact go undamped.
const MAX_INHERITED_DEPTH = 0.5;

// The floor on a contact's load share, which is its depth over the rest gap. By trial. At 0, a barely touching contact
// has no friction; more takes friction from the contacts that bear the load.
const MIN_LOAD_SHARE = 1e-3;

// The floor on a contact's inverse mass, as a fraction of its lightest point's. By trial. Less lets a pinned corner
// lever its free neighbour far away; more under-corrects contacts beside a pin.
const MIN_INVERSE_MASS_FRACTION = 0.05;

// --- Penalty contacts ---

// The stiffness at first touch, in units of m/h². By trial. Less lets an impact sink further into the gap; more costs
// iterations, and makes light contacts chatter.
const PENALTY_MIN_STIFFNESS = 3.0;

// The stiffness at PENALTY_MAX_DEPTH, in units of the membrane's modulus. By trial. Less lets taut cloth press through
// the gap, and leaves the work to CCD; more costs iterations.
const PENALTY_MAX_STIFFNESS = 10.0;

// The floor on the stiffness at PENALTY_MAX_DEPTH, as a multiple of the stiffness at first touch. By trial. Less lets a
// pile of soft cloth crush its lowest layers; more costs iterations.
const PENALTY_MIN_STIFFNESS_RATIO = 100.0;

// The depth at which a contact is stiffest, as a fraction of the rest gap. By trial. Less makes the law steeper and
// harder to linearise; more lets loaded contacts reach CCD's gap.
const PENALTY_MAX_DEPTH = 0.75;

// The fraction of any start depth beyond the whole gap that a substep ignores. By trial. Less throws such a pair apart;
// at 1 the excess adds no force to bring it out.
const PENALTY_EXCESS_FRACTION = 0.95;

// The cap on the start depth, as a multiple of the predicted depth. By trial. Less takes the damping off a contact that
// opens; more lets the damping pull it shut.
const PENALTY_MAX_START_DEPTH = 1.5;

// A contact's damping, as a multiple of its stiffness times the substep. By trial. Less lets a light touch chatter;
// more makes contacts slow to reach their rest depth.
const CONTACT_DAMPING = 2.0;

// Past this many of a soft collider's `depth`, its pressure grows only linearly. By trial. Less lets a heavy load sink
// further; more makes the matrix ill-conditioned, and in the end overflows.
const SOFT_MAX_EXPONENT = 12.0;

// In m/s²: a contact that accelerates a vertex more than this is an impact, and is made inelastic. About twice gravity.
// Less slows layers that fall together; more leaves small bounces.
const IMPACT_ACCELERATION = 20.0;

// --- Friction ---

// In metres: the elastic slip at which friction reaches its Coulomb limit. By trial. Less stiffens the system and costs
// iterations; more lets held cloth give visibly.
const SLIP_LIMIT = 5e-5;

// In m/s: up to this sliding speed the static coefficient holds. By trial. Less lets jitter break a static hold; more
// gives slow sliding the static coefficient.
const STATIC_FRICTION_SPEED = 0.015;

// In m/s: from this sliding speed the kinetic coefficient holds. By trial. Nearer the static speed, the sudden change
// causes stick-slip; more gives sliding too much friction.
const KINETIC_FRICTION_SPEED = 0.04;

// The floor on the slide that friction expects, as a multiple of the slide at constant velocity. By trial. Less can
// overshoot the Coulomb limit; nearer 1, friction is too weak on a vertex that slows.
const MIN_SLIDE_RATIO = 0.5;

// The cap on the expected slide, as a multiple of the slide at constant velocity. By trial. More lets one jolt release
// a vertex; nearer 1, friction is too strong on a vertex that speeds up.
const MAX_SLIDE_RATIO = 2.0;

// The multiple of its limit past which friction between cloths is cut back in mid-solve. By trial. Near 1, the solve's
// own error loosens contacts that hold; more lets a jerk drag other cloth further.
const MAX_FRICTION_EXCESS = 1.3;

// --- Analytic shapes and mesh queries ---

// In metres: a vertex this near its rest height touches an analytic shape. By trial. Less drops the constraint of a
// vertex that slides on a curve; more holds vertices that have left.
const TOUCH_DISTANCE = 2e-4;

// In metres: a vertex this near its rest height gives its impulse to the shape. Derived: it must cover every vertex
// that touches. Less loses force; more credits a shape that is only near.
const REACTION_DISTANCE = 2.0 * TOUCH_DISTANCE;

// Two surfaces make a crease only if the cosine between their normals is under this (18°). By trial. More sends a
// vertex far along a thin wedge; less lets it alternate between two surfaces.
const MAX_CREASE_COSINE = 0.95;

// Newton iterations for the closest point of an ellipsoid or hyperboloid. By trial. Fewer misplace the surface of a
// slender shape; more cost time at every vertex.
const SDF_NEWTON_ITERATIONS = 10;

// How far a query is kept off an ellipsoid's planes of symmetry, as a fraction of its smallest radius. By trial. At 0,
// Newton's method divides by zero inside; more tilts the normal there.
const ELLIPSOID_AXIS_OFFSET = 1e-5;

// Newton iterations along a vertex's path. By trial. Fewer stop a grazing path short of the surface; more cost time for
// such paths.
const SDF_SWEEP_ITERATIONS = 8;

// The cosine (about 45°) under which the normals at a path's hit and end are of different sides. By trial. Less lets a
// fast vertex out at another side; more stops it on a tangent plane of a smooth curve.
const SDF_SAME_SIDE_COSINE = 0.7;

// In metres: moves the inside test's ray off the edges of a symmetric mesh. The digits are arbitrary. Less is lost in
// round-off; more misjudges points close to the surface.
const INSIDE_RAY_OFFSET = vec3f(0.0, 1.37e-5, 0.71e-5);

// In metres: a point this near a mesh's face counts as on it. By trial; it exceeds INSIDE_RAY_OFFSET. Less misses the
// exit that the ray found; more takes a face's normal for points beside its edge.
const MESH_DISTANCE_TOLERANCE = 1e-4;

// --- Continuous collision detection (CCD) ---

// CCD acts when a pair comes within this fraction of its rest gap. By trial. Less leaves little room for round-off;
// more makes CCD act on contacts that the penalty would have held.
const CCD_GAP_FRACTION = 0.1;

// The fraction of its start gap that an already close pair must keep. By trial. Less lets the gap shrink to nothing in
// a few substeps; near 1, every small motion is a collision.
const MIN_GAP_RETENTION = 0.7;

// The safe radius of a point with nothing near, as a fraction of its boxes' margin. The rest of the margin must cover
// CCD's gap, so more can miss a collision; less queues points for nothing.
const SAFE_RADIUS_FRACTION = 0.8;

// In metres: added to a point's deviation. At 0, a point with no safe radius escapes CCD by ending exactly as
// predicted; much more queues points for nothing.
const SAFE_RADIUS_TOLERANCE = 1e-9;

// The steps of conservative advancement after which a pair counts as a hit. By trial. Fewer give false hits for pairs
// that slide closely; more cost time for such pairs.
const MAX_ADVANCEMENT_STEPS = 48u;

// Conservative advancement stops this near the gap that it seeks, as a fraction of that gap. By trial. Less takes more
// steps; more reports hits early.
const ADVANCEMENT_TOLERANCE = 0.2;

// The rounds of repulsion before impact zones take over. By trial. Fewer make cloth rigid where a push would do; more
// cost time in a knot that pushes cannot undo.
const CCD_REPULSION_ROUNDS = 16u;

// The rounds after which CCD gives up and counts a forced substep. By trial. Fewer let large knots cross; more let a
// hopeless knot trip the driver's watchdog.
const MAX_CCD_ROUNDS = 200u;

// The queued leaves and points after which the workgroup that does CCD's last rounds gives up likewise. By estimate:
// about a tenth of a second on a GPU. It errs as MAX_CCD_ROUNDS does.
const MAX_CCD_WORKGROUP_ENTRIES = 2000000u;

// The gap that a repulsion leaves, as a fraction of the rest gap. By trial. Near CCD_GAP_FRACTION the pair collides
// again next round; more pushes its points into other cloth.
const CCD_REPULSION_GAP_FRACTION = 0.25;

// The cap on the gap that a repulsion leaves, as a multiple of the pair's start gap. By trial. At 1 a crushed pair
// never reopens; more throws a tight pile apart.
const CCD_MAX_GAP_GROWTH = 1.5;

// How near a correction may take a point to a plane, as a fraction of its clearance. By trial. Near 0, round-off can
// take it through; near 1, the lowest layer of a pile cannot give way.
const CCD_PLANE_CLEARANCE_FRACTION = 0.5;

// In 1/m: displacements well under its inverse all rank as still when an impact zone chooses its root. Derived from
// f32's round-off at a metre. Less ties slow points; more ranks noise.
const ZONE_RANK_SCALE = 1e7;

// The ranks for each doubling of displacement. Derived: the key's 190 ranks then reach about 15 m. Fewer tie points of
// different speeds; more saturate sooner.
const ZONE_RANKS_PER_OCTAVE = 7.0;

// --- Untangling and depenetration ---

// The gain per substep on the untangling direction. By trial. It is above 1 because a straight intersection contour has
// no length gradient, and would never resolve; more locks in a wrong early choice.
const UNTANGLE_GAIN = 1.04;

// The gain per substep against a solid, whose normals always give the way out. By trial. At 1 or more, old votes
// outweigh the normals; less lets the direction flicker.
const SOLID_UNTANGLE_GAIN = 0.9;

// The cap on the untangling direction, in votes. By trial. Less lets local votes reverse a contour that has agreed;
// more is slow to undo a wrong choice.
const MAX_UNTANGLE_DIRECTION = 100.0;

// The cap on the contour's length gradient along a face's normal, which is unbounded for a grazing edge. By trial. Less
// ignores shallow crossings; more lets one edge outvote the contour.
const MAX_CONTOUR_SLOPE = 4.0;

// The vote of a solid's normal, on the scale of MAX_CONTOUR_SLOPE. By trial. Less lets neighbouring contours outvote
// it; more lets it overrule them.
const SOLID_VOTE = 4.0;

// The weight of the untangling direction, beside the face's normal, when an edge is lifted off a solid. By trial. At 0
// an edge that enters head-on has no way to go; more drags it along the surface.
const SOLID_SIDEWAYS_BIAS = 0.5;

// A contact with a solid stays active beside an intersection if it pushes within this cosine (60°) of outwards. By
// trial. Less holds cloth on the wrong side; more lets the intersection spread.
const MIN_OUTWARD_COSINE = 0.5;

// In m/s: how fast a vertex that starts inside an analytic shape is brought out. By trial. Less leaves it inside for
// longer; more flings the cloth.
const SDF_RECOVERY_SPEED = 1.0;

// In m/s: how fast intersecting cloth is drawn apart, and the slowest exit from a closed mesh. By trial. Less loses to
// the cloth's own motion; more makes new intersections.
const MIN_RECOVERY_SPEED = 0.3;

// In m/s: the fastest exit from a closed mesh. By trial. Less leaves deep points inside for longer; more flings the
// cloth.
const MAX_RECOVERY_SPEED = 0.6;

// In 1/s: the exit speed for each metre of depth, between the minimum and maximum recovery speeds. By trial. Less
// brings deep points out slowly; more lets them reach the surface at full speed.
const RECOVERY_RATE = 12.0;

// The stiffness of a recovery contact, in units of m/h². By trial. Less falls short of the speed under load; more
// overpowers ordinary contacts.
const RECOVERY_STIFFNESS = 10.0;

// In seconds: how long a cloth's intersection with itself is pulled apart before it is smoothed. By trial. Less interrupts
// contours that were shrinking; more leaves pleats crossed for longer.
const SMOOTHING_DELAY = 0.08;

// In seconds: the time after which it is pulled apart again. By trial. Less stops before a pleat is flat; more leaves
// crossed layers waiting.
const SMOOTHING_PERIOD = 0.25;

// In 1/s: a smoothed point's speed for each metre from its neighbours' mean. By trial. Less is too slow for one period;
// more overshoots in a substep.
const SMOOTHING_RATE = 40.0;

// The compliance of smoothing, as a fraction of a recovery contact's. By trial. Less crumples the cloth around; more
// loses to the membrane.
const SMOOTHING_SOFTNESS = 0.1;

// In seconds: the age at which an intersection is taken to have no way out, and is held still. Less gives up on long
// intersections that were shrinking; more lets the cloth stir for longer.
const UNTANGLE_TIME_LIMIT = 4.0;

// In m/s: cloth that moves faster than this is untangled however old its intersection. Just over what untangling itself
// causes. Less never comes to rest; more drags a held intersection along.
const MAX_HELD_CROSSING_SPEED = 0.7;

// In seconds: how long ordinary depenetration is tried before cloth is pulled free. By trial. Less pulls at cloth that
// would have come out; more leaves it speared for longer.
const PULL_FREE_DELAY = 0.2;

// In seconds: the time after which depenetration is tried again. By trial. Less stops before the border has passed the
// limb; more drags the cloth further than needed.
const PULL_FREE_PERIOD = 0.6;

// In m/s: how fast speared cloth is pulled. Chosen so that one period frees a limb. Less needs several tries; more
// jerks the garment.
const PULL_FREE_SPEED = 0.8;

// --- Pinching ---

// A contact is crushed when it is this far into its rest gap, as a fraction of the gap. By trial. Less takes taut cloth
// for pinched; more lets the penalty squeeze cloth out first, and stretch it.
const CRUSH_DEPTH = 0.4;

// The gap between colliders under which one layer is pinched, in thicknesses of the cloth. By trial. At 1 cloth that
// just fits is let through; less lets the colliders fight over it first.
const MIN_PINCH_ROOM = 0.9;

// The same for cloth that is crushed or already let through, which may lie among other layers. By trial. Less leaves a
// thick pile crushed; more keeps cloth inside a collider that it has room to leave.
const LAYERED_PINCH_ROOM = 5.0;

// How far from a crushed vertex a collider is looked for, in roots of the vertex's area. Derived: the longest usual edge.
// Less misses a thin limb between vertices; more lets go of vertices that are not involved.
const PINCH_REACH = 1.5;

// The substeps of the colliders' motion that are looked ahead. Derived: analytic shapes act before a pinch is found, so
// it must be found a substep early. More lets colliders pass that would have stopped in time.
const PINCH_LOOKAHEAD = 2.0;

// Two surfaces face each other if their normals are opposed by more than this cosine (within 60°). By trial. Less
// pinches cloth in corners that it could leave; more lets a wedge squeeze and stretch it.
const MIN_PINCH_COSINE = 0.5;

// --- Fixed-point sums, which give the same result in any order ---

// The steps in a metre of CCD repulsion: 2²², so a step is a quarter of MIN_SEPARATION. Fewer round small pushes away;
// more overflow 32 bits sooner than at 512 m.
const LENGTH_STEPS = 4194304.0;

// The steps in a repulsion's barycentric weight of 1. By trial. Fewer overrate points that a contact barely moves; more
// add nothing.
const WEIGHT_STEPS = 1024.0;

// The steps in an untangling vote of 1. By trial. Fewer round weak votes away; more overflow 32 bits with fewer votes.
const VOTE_STEPS = 1024.0;

// The load share of a contact that has sunk through its whole gap. Fewer steps round MIN_LOAD_SHARE coarsely; more
// overflow 32 bits before a vertex has 65,536 contacts.
const LOAD_SHARE_STEPS = 65536.0;

// --- Refinement: the virtual particles on an edge. Lengths are fractions of the edge's chord ---

// How far the closest point of a collider or its proxy is sought. Derived: an edge that cuts a collider has both ends within
// its own length of it. Less misses folds; more visits more of a mesh's BVH.
const REFINEMENT_SEARCH_DISTANCE = 1.0;

// The highest that a fold's apex is looked for over the chord. Derived: a right-angled fold is at most half a chord high. Less
// starts inside a sharp fold; more sees other parts of the collider.
const MAX_APEX_HEIGHT = 0.75;

// The apex is found once it is this fraction of its height from the surface. Derived: a little over the 0.59 of a quarter
// circle. Less makes the apex of a round fold jump about; more stops short of a thin rim.
const APEX_GAP_FRACTION = 0.62;

// The cosine between the tangent planes on the two sides of an apex under which a fold is tight. By trial. Less lets the
// drawn edge cut a tight rounding; more stands it off a wide one.
const TIGHT_FOLD_COSINE = 0.75;

// The change of that cosine over which a fold stops being tight. By trial. Less makes the path's length jump; more blurs
// the two kinds.
const TIGHT_FOLD_BLEND = 0.2;

// The moves of the apex over which it stops being moved out of a tight fold. By trial. Less lets the drawn edge cut a wider
// rounding; more bulges it over the flat between a slab's two rims.
const TIGHT_FOLD_SHIFTS = vec2f(0.04, 0.08);

// Minus the cosine between the tangent planes at an edge's ends from which the collider is a thin rim. By trial. Less slides
// the apex off a box's corner; more lengthens edges that reach under a table.
const THIN_RIM_COSINE = 0.5;

// The most queries for the apex. By trial. Fewer miss folds beside a corner; more cost time for those edges.
const MAX_APEX_QUERIES = 4u;

// The sine between two tangent planes from which the apex slides fully along their line. By trial. Less follows a line that
// is mostly round-off; more lengthens edges that cross a shallow rim on a slant.
const GEODESIC_FOLD_SINE = 0.2;

// Where the outer virtual particles are, as a fraction of the way from the apex to each end. Less suits a tight rounding, and
// a half suits a wide one.
const SIDE_PARTICLE_FRACTION = 0.35;

// How far over the path the surface under them is probed. By trial. Less starts inside a round solid; more sees the apex's own
// tangent plane.
const SIDE_PROBE_HEIGHT = 0.15;

// The floor on the cosine between a tangent plane's normal and the direction in which a virtual particle is moved onto it. By
// trial. Less sends a particle far along a steep plane; more leaves it off the plane.
const MIN_SECTION_COSINE = 0.5;

// A taut, bent edge's chord over the rest length that its triangles see. Derived: the middle of what wrinkles take up.
// Less makes the membrane resist the fold; nearer 1 stiffens the matrix against it.
const BENT_EDGE_SLACK = 0.95;

// The floor on the factor on that rest length. Derived: a chord across a fold of 145°. Less makes slivers, which cost
// iterations; more resists tight folds.
const MIN_BENT_EDGE_SCALE = 0.3;

// The slack, as a strain, at which a bent edge keeps a quarter of its stiffness in the matrix. By trial. Less lets a solve
// pull it past taut; more is slow to take up slack.
const BENT_EDGE_TAUT_STRAIN = 0.001;

// A bent edge's damping, in substeps. By trial. Less lets it bounce as it goes taut; more costs iterations.
const BENT_EDGE_DAMPING = 4.0;

// A bent edge's least stiffness for each of its triangles, as a fraction of the fabric's stiffest modulus. By trial. Less
// lets an edge on the bias stretch over a table's corner; more costs iterations.
const MIN_BENT_EDGE_STIFFNESS = 0.08;

// The least weight of either end in a bent edge's contact. An end of no weight would not be linked to it.
const MIN_BENT_EDGE_WEIGHT = 1e-3;

// In radians: the least fold of an edge's contact. Less overflows the gradient that it divides; more resists a straight
// edge's moving sideways.
const MIN_BENT_EDGE_FOLD = 1e-3;

// In radians: the folds of its edges over which a triangle hands them its load. By trial. Less turns cloth on gentle curves
// into springs; more lets the membrane lever its vertices off a rim before it gives.
const SOFTENING_FOLDS = vec2f(0.03, 0.2);
