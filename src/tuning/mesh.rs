//! Tuned numbers of mesh preparation: welding, repair, material frames, collision geometry and mass-spring bodies.
//! A value whose comment gives no derivation was chosen by judgement, between the two failures that it names.

// Welding.

/// The distance within which a cloth's vertices are welded, as a fraction of the median triangle altitude.
/// Lower, the rounding in exported coordinates leaves seams open; higher, real edges collapse.
pub(crate) const CLOTH_WELD_TOLERANCE: f64 = 1e-3;

/// The distance within which a collider's vertices are welded, as a fraction of the mesh's size: about one `f32`
/// rounding step. Lower, a closed mesh with texture seams counts as open; higher, parts that merely touch move as one.
pub(crate) const COLLIDER_WELD_TOLERANCE: f64 = 1e-7;

/// The distance within which a render mesh's vertices share a normal, as a fraction of the bounding box's diagonal.
/// Lower, texture seams show in the shading; higher, the two sides of a thin part cancel each other's normals.
pub(crate) const NORMAL_WELD_TOLERANCE: f64 = 1e-6;

/// The axis along which welding sorts and sweeps the vertices. It is skewed because a flat or regular mesh has many
/// vertices at one height along any simple direction, and the sweep compares all of those in pairs.
pub(crate) const WELD_SWEEP_DIRECTION: [f64; 3] = [0.573_461_9, 0.291_502_6, 0.754_877_7];

// Degenerate faces and slivers.

/// The altitude in metres at or below which a face has no area: about one `f32` rounding step at 1 m.
/// Lower, faces that are only rounding noise get enormous stiffness; higher, real faces of a tiny mesh are dropped.
pub(crate) const DEGENERATE_ALTITUDE: f64 = 1e-7;

/// The ratio of altitude to longest edge at or below which a face has no area.
/// Lower, `f32` cannot resolve the face's strain; higher, a mesh of deliberately narrow faces loses them.
pub(crate) const DEGENERATE_ASPECT_RATIO: f64 = 1e-5;

/// A sliver's altitude is under this fraction of its longest edge, and under [`SLIVER_ALTITUDE`].
/// Lower, thin and very stiff faces remain and slow the solve; higher, repair alters sound triangles.
pub(crate) const SLIVER_ASPECT_RATIO: f64 = 0.02;

/// A sliver's altitude is under this fraction of the mesh's median altitude, so that a uniformly narrow mesh has none.
/// Lower, thin faces remain and slow the solve; higher, repair removes deliberate detail such as a narrow hem.
pub(crate) const SLIVER_ALTITUDE: f64 = 0.05;

/// A sliver is a needle, whose shortest edge is collapsed, if that edge is under this fraction of both its longest edge
/// and the median altitude. Lower, needles are flipped into new slivers; higher, collapses move vertices visibly.
pub(crate) const NEEDLE_EDGE_RATIO: f64 = 0.1;

/// Passes that merge slivers into their neighbours, since one merge can make another sliver. One more pass drops
/// the rest. Fewer leave more holes; more cost time on a mesh whose slivers never clear.
pub(crate) const SLIVER_MERGE_PASSES: usize = 3;

/// The faces at a non-manifold edge that are searched for the flattest pair.
/// Fewer may miss that pair; the cost grows with the square of this count.
pub(crate) const MAX_HINGE_CANDIDATES: usize = 8;

// Material frames and embedding.

/// The shortest projection of a unit warp direction on a face that still defines the face's warp.
/// Lower, rounding decides the warp of faces nearly normal to the direction; higher, more faces ignore the direction.
pub(crate) const MIN_WARP_PROJECTION: f64 = 1e-3;

/// The floor on the eigenvalues of a sewn triangle's initial metric, which are squared stretches.
/// Lower, a triangle that was placed crushed starts very stiff; higher, it starts with a strain that it must release.
pub(crate) const MIN_INITIAL_METRIC_EIGENVALUE: f64 = 0.1;

/// The cosine between a triangle's normal and the interpolated normal below which an embedding's frame is singular.
/// Lower, inverting the frame magnifies offsets without bound; higher, more vertices lose their tangential offset.
pub(crate) const MIN_EMBEDDING_COSINE: f64 = 1e-3;

/// The sides of the tube that draws a rope. Fewer look angular; more add vertices to every frame of a cache.
pub(crate) const TUBE_SIDES: u32 = 8;

// Finding a collider's exterior faces, on a voxel grid.

/// Voxels along the bounding box's longest side. An opening narrower than a voxel counts as closed.
/// Lower, faces in narrow gaps count as hidden; higher, the flood fill leaks into a cavity such as a closed mouth.
pub(crate) const VOXEL_RESOLUTION: f64 = 320.0;

/// The voxel count above which the grid is coarsened, at one byte each.
/// Lower, a bulky collider gets coarse voxels; higher, preparing it takes longer.
pub(crate) const MAX_VOXELS: f64 = 3e6;

/// Sample points per voxel length when a triangle is voxelised.
/// Fewer leave gaps that the flood fill leaks through; the cost grows with the square of this count.
pub(crate) const SAMPLES_PER_VOXEL: f64 = 3.0;

/// How far a face's normal is followed through surface voxels to find an empty one, in voxels.
/// Lower, faces in creases count as hidden; higher, a face just under another surface can count as exterior.
pub(crate) const EXTERIOR_RAY_VOXELS: i32 = 5;

// Insetting a collider.

/// The floor on the squared length of a vertex's mean normal, which limits the vertex's move to twice the depth.
/// Lower, a sharp tip moves far into the solid; higher, the faces at an ordinary corner move less than the depth.
pub(crate) const INSET_MIN_NORMAL_LENGTH_SQUARED: f64 = 0.25;

/// The points along a vertex's move at which its clearance is tested, as fractions of the move. Without the near
/// ones the vertex can jump through a thin wall; without the one past 1, opposite walls can end up touching.
pub(crate) const INSET_PROBES: [f64; 3] = [0.4, 0.8, 1.2];

/// The distance to the surface that each probe needs, as a fraction of the probe's depth.
/// Lower, the walls of a thin part cross; near 1, curved surfaces fail the test and are not inset.
pub(crate) const INSET_MIN_CLEARANCE: f64 = 0.7;

/// The factor on the depth after a failed clearance test.
/// Lower, the inset varies in coarse steps; higher, the attempts run out before a thin part's depth is reached.
pub(crate) const INSET_BACKOFF: f64 = 0.75;

/// The depths that are tried before a vertex is left in place. The last is 0.75¹⁵, or 1.3 % of the full depth.
/// Fewer leave thin parts with no inset; more cost time for a move too small to matter.
pub(crate) const INSET_ATTEMPTS: i32 = 16;

/// The cosine from a face's normal within which a point tells which side of an open mesh the cloth is on. Lower, points
/// beside a border count; higher, only those over a face's interior do.
pub(crate) const INSET_FACING_COSINE: f64 = 0.9;

/// The most points behind an open mesh, for each one in front, with which it is still inset. Lower, a stray corner of the
/// cloth turns refinement off; higher, more cloth stands off the mesh's back.
pub(crate) const INSET_MAX_BEHIND: f64 = 0.1;

// Scale, and two-sided meshes.

/// The sizes of cloth, in metres, between which a preset's thickness holds as it is. A lower first value leaves small
/// cloth as thick as a mattress; a higher second one leaves the gap of large cloth to round-off.
pub(crate) const PRESET_THICKNESS_SIZES: [f32; 2] = [0.1, 5.0];

/// The widest gap between a sheet's two sides, as a fraction of the diagonal of its box. Lower, a thick blanket is
/// missed; higher, a flat cushion counts as a sheet.
#[cfg(all(feature = "scene", feature = "any-wgpu"))]
pub(crate) const MAX_TWO_SIDED_GAP: f64 = 0.02;

/// The cosine within which the two sides' normals are opposed. Lower, folds count; higher, a coarse curved sheet is missed.
#[cfg(all(feature = "scene", feature = "any-wgpu"))]
pub(crate) const PARALLEL_LAYER_COSINE: f64 = 0.8;

/// The fraction of the area that must have a second side. Lower, a garment with pockets counts; higher, the rim hides it.
#[cfg(all(feature = "scene", feature = "any-wgpu"))]
pub(crate) const TWO_SIDED_AREA: f64 = 0.7;

/// About how many faces are tested for a second side. Fewer make the verdict noisy; more slow the reading of a scene.
#[cfg(all(feature = "scene", feature = "any-wgpu"))]
pub(crate) const TWO_SIDED_SAMPLES: usize = 500;

// Jelly.

/// The largest fraction of the shear stiffness that the cells' body diagonals carry; face diagonals carry the rest.
/// At 0 the body diagonals have no stiffness; at 1 some face diagonals have none.
pub(crate) const JELLY_BODY_DIAGONAL_FRACTION: f64 = 0.5;

/// The floor on an edge spring's stiffness, in units of the Lamé constant. In an elongated cell the diagonals alone
/// exceed the axial stiffness. At 0 or below the edge is slack or unstable; higher, such cells are too stiff.
pub(crate) const JELLY_MIN_EDGE_STIFFNESS: f64 = 0.1;

/// The factor by which a gathered triangle's squared stretch may pass 1, or fall under that of its shortest edge. Lower
/// makes neighbours disagree on their common edge; higher allows slivers.
pub(crate) const MAX_GATHER_DISTORTION: f64 = 2.0;

/// The least cosine between a face's normals before and after an edge collapse. Lower lets faces fold over their neighbours;
/// higher stops simplifying on rough surfaces.
pub(crate) const MIN_COLLAPSE_COSINE: f64 = 0.7;
