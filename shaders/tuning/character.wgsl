// Tuned numbers of the motion limits of skinned cloth. Each states its unit, its reason, and what goes wrong on either
// side. "By trial" marks a value that has no derivation or source.

// The stiffness of a motion limit, in units of m/h². By trial. Less lets cloth sag past its limits; more overpowers
// contacts, and costs iterations.
const LIMIT_STIFFNESS = 100.0;

// In m/s: how fast a vertex that is far past a limit is brought back. By trial. Less lags behind a limit that tightens;
// more snaps the cloth back.
const LIMIT_RECOVERY_SPEED = 2.0;
