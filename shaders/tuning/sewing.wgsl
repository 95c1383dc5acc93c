// Tuned numbers of sewing. Each states its unit, its reason, and what goes wrong on either side. "By trial" marks a value
// that has no derivation or source.

// When the seams between panels that face the same way start and finish closing, in sewing times. They go first, so that
// a front and a back are each whole, and at their height, before they meet the body. Shorter whips the panels; longer lets
// the side seams trap a loose panel.
const FLAT_SEAM_WINDOW = vec2f(0.0, 0.5);

// The same for the seams between a front and a back. An earlier start closes a skirt on the hands; a later end leaves a
// seam that was held up no time to catch up.
const ROUND_SEAM_WINDOW = vec2f(0.3, 0.85);

// The length at which a stitch rests, in half thicknesses. Just over two, where contact starts. Less makes the two fight;
// more moves vertices further when they are welded, untested.
const STITCH_GAP = 2.4;

// In m/s: the fastest that a stitch shortens. By trial. Less leaves far panels behind; more jerks a seam that was held up.
const MAX_STITCH_SPEED = 4.0;

// A stitch's stiffness before it starts to close, in m/h² of its vertices. By trial. Less lets hanging panels sag away;
// more forces a front and a back of different shapes to move alike.
const MIN_STITCH_STIFFNESS = 10.0;

// The greatest pull of a stitch, as the strain that it gives the cloth. By trial. Less leaves tight garments open; more
// distorts a seam that is held up, and costs iterations.
const MAX_STITCH_STRAIN = 0.8;

// The length under which a seam's bend spring pushes, as a fraction of its flat length: a fold of about 90°. Less lets
// seams fold flat; more flattens those that must turn a corner, as at the armpit.
const MIN_SEAM_OPENING = 0.7;

// Its stiffness, as a fraction of the membrane's. By trial. Less lets seams fold flat; more buckles the cloth beside them.
const SEAM_BEND_STIFFNESS = 0.05;

// When the last stage begins, in sewing times. In it hanging panels lose their weight, and a lowered waist rises again.
// Earlier lifts a crotch before it has closed; later makes the garment recoil when it is welded.
const SEWING_END = 0.75;

// The weight of hanging panels, in their own weights. Against the drag of sewing, they fall at 0.6 m/s. Less leaves a circle skirt at the height of the hands when
// its sides close; more stretches knits.
const HANGING_WEIGHT = 2.0;

// In N/m: the greatest force on a held edge or a guided seam, under which a strap lifts a long dress. Less lets a
// heavy skirt pull it under the arm; more stretches a garment that cannot reach.
const HOLD_FORCE = 200.0;

// In metres: the depth at which that force is reached. Less costs iterations; more lets edges sink.
const HOLD_DEPTH = 0.01;

// The time in which a seam is moved out to the body's silhouette, in sewing times. Shorter jerks its panel; longer lets it
// meet the body first.
const SEAM_LIFT_TIME = 0.45;

// The floor on the squared area ratio of a placed triangle to its flat panel's. By trial. Less gives a collapsed
// triangle huge gradients; more misstates the rest shape of a narrow one.
const MIN_SEWING_DETERMINANT = 1e-6;
