// Tuned numbers of queries and refined surfaces. Each states its unit, its reason, and what goes wrong on either side.
// "By trial" marks a value that has no derivation or source.

// --- Raycasts ---

// How far triangles overlap, in barycentric coordinates. By trial. Less lets a ray slip between two triangles; more
// reports hits beside the cloth's border.
const RAYCAST_EDGE_TOLERANCE = 1e-3;

// --- Refinement at contacts. A step is the distance from a refined vertex to its furthest sample ---

// A sample's distance, as a fraction of the way to a neighbour. By trial. Less lets the samples miss a collider's
// corner; more moves vertices that are further from the fold.
const REFINE_SAMPLE_DISTANCE = 1.0;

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

// In steps: how far a proxy is sought. Derived: half a spacing is ten steps at the finest refinement. Less
// leaves vertices behind the mesh; more visits more of the BVH.
const REFINE_PROXY_STEPS = 16.0;

// In steps: how far in front of a vertex an open mesh or a thin solid is sampled. By trial. Less leaves a deeper vertex behind the mesh;
// more blurs where the mesh's edge is.
const REFINE_LIFT_STEPS = 1.0;

// In steps past the clearance: the distance over which a vertex's normal fades from the collider's to the cloth's. By trial.
// Less makes the shading flicker; more flattens cloth that hangs near a wall.
const REFINE_NORMAL_STEPS = 0.5;

// The cosine between the two normals from which the collider's counts in full. By trial. Less flips the normal of cloth
// that stands on its edge; more shows the coarse cloth's normals beside a fold.
const REFINE_NORMAL_COSINE = 0.5;

// In radians: the folds at an edge's apex over which its nearest vertex slides onto that apex. By trial. Less makes the
// texture swim on round colliders; more lets a part cut a shallow rim.
const REFINE_SHARP_FOLDS = vec2f(0.05, 0.2);
