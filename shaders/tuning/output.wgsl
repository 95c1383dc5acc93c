// Tuned numbers of queries and refined surfaces. Each states its unit, its reason, and what goes wrong on either side.
// "By trial" marks a value that has no derivation or source.

// --- Raycasts ---

// How far triangles overlap, in barycentric coordinates. By trial. Less lets a ray slip between two triangles; more
// reports hits beside the cloth's border.
const RAYCAST_EDGE_TOLERANCE = 1e-3;

// --- Refinement at contacts. A step is the distance from a refined vertex to its furthest sample ---

// A sample's distance, as a fraction of the way to a neighbour. Under two thirds, the samples can miss a collider's
// corner; more moves vertices that are further from the fold.
const REFINE_SAMPLE_DISTANCE = 0.8;

// In steps past the clearance: how far the closest point of a mesh is sought. It must exceed REFINE_CLEAR_STEPS, or no
// vertex is found clear; more visits more of the BVH.
const REFINE_SEARCH_STEPS = 2.0;

// In steps past the clearance: a vertex this far from the collider takes no more samples. Derived: one step more than
// REFINE_PLANE_STEPS. Less skips planes that count; more samples for nothing.
const REFINE_CLEAR_STEPS = 1.5;

// In steps past the clearance: a sample's plane counts only within this distance. By trial. Less misses the far side of
// an edge; more lifts vertices on planes that do not describe the surface there.
const REFINE_PLANE_STEPS = 0.5;

// The Gauss-Seidel sweeps over the planes. By trial. Fewer leave a vertex inside where planes meet at a sharp angle;
// more cost time for each vertex.
const REFINE_SWEEPS = 4u;

// A plane counts only within this cosine (120°) of the vertex's own. By trial. Less lets the far side of a thin
// collider push back; more rounds off sharp edges.
const REFINE_MIN_COSINE = -0.5;

// The correction, as a fraction of the clearance plus a step, at which the normal is wholly the collider's. By trial.
// Less makes the shading flicker; more hides the fold.
const REFINE_NORMAL_BLEND = 0.25;
