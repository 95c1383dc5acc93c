// Tuned numbers of free particles. Each states its unit, its reason, and what goes wrong on either side. "By trial"
// marks a value that has no derivation or source.

// The bounces of a particle in one substep. By trial. Fewer lose the rest of the substep in a corner; more cost time
// for trapped particles.
const MAX_BOUNCES = 4;

// In metres: a particle rests this far above a surface, so that its next path starts outside. By trial. Less is lost in
// round-off far from the emitter's origin; more shows as a gap.
const PARTICLE_CONTACT_OFFSET = 1e-4;

// The steps of sphere tracing along a path. By trial. Fewer miss a hit after grazing a torus or column; more cost time
// for such paths.
const MAX_SPHERE_TRACING_STEPS = 32;

// The support of a resting particle, as a multiple of its weight. Just over 1, so that round-off cannot make it hit
// again at once; more lifts it off the surface.
const RESTING_SUPPORT = 1.001;
