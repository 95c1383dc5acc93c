//! Tuned numbers of time stepping: substeps, the iteration budget, sleep and read-back.

/// Seconds per √metre. A substep is at most this times the root of the mesh spacing, since one linearisation holds
/// only while triangles turn little. Fitted on `hang` and `drape`. Higher, folds overshoot; lower, time is wasted.
pub(crate) const SUBSTEP_PER_ROOT_SPACING: f32 = 0.075;
/// Seconds. The floor of that rule. Lower, very fine meshes cost more for no visible gain.
pub(crate) const MIN_FOLDING_SUBSTEP: f32 = 1.0 / 480.0;
/// Seconds. The ceiling of that rule. Higher, contacts of coarse meshes are linearised too seldom.
pub(crate) const MAX_FOLDING_SUBSTEP: f32 = 1.0 / 120.0;
/// Metres. In a scene whose largest cloth is smaller, that floor and ceiling shrink with the root of its size. Fitted on
/// `hang` at smaller sizes. Lower, small scenes leave the converged path; higher, they take more substeps.
pub(crate) const FULL_SCALE_SIZE: f32 = 0.5;

/// The least fraction of [`FULL_SCALE_SIZE`] that counts: 1 cm. Lower, a mesh in the wrong units stalls the host.
pub(crate) const MIN_SCALE: f32 = 0.02;

/// Dimensionless. The false inertia that a swing may get from the stretch of its predicted positions. Higher, small
/// stiff pieces swing too slowly; lower, they take more substeps.
pub(crate) const SWING_INERTIA_ERROR: f32 = 0.03;
/// Factors on the substep that [`SWING_INERTIA_ERROR`] gives, for limp and for stiff cloth. Fitted on `hang` at sizes
/// from 1 cm, and on a swinging card. They err as that constant does.
pub(crate) const SWING_SUBSTEP_FACTORS: [f32; 2] = [0.5, 1.5];

/// The bending length, as a fraction of its size, from which a cloth swings as a stiff card. Lower, small limp cloth
/// swings too slowly; higher, small pieces of real fabric take more substeps.
pub(crate) const STIFF_BENDING_LENGTH: f32 = 0.1;
/// Seconds. The shortest substep that a swing asks for at full scale. Lower, a tiny piece makes the whole world slow.
pub(crate) const MIN_SWING_SUBSTEP: f32 = 1.0 / 1920.0;
/// m/s². The gravity that budgets are planned for, so that they do not change with the world's.
pub(crate) const NOMINAL_GRAVITY: f32 = 9.81;
/// XPBD's substeps in each linearisation's time, since one sweep converges less than a solve. Fewer, cloth is rubbery.
pub(crate) const XPBD_SUBSTEP_DIVISOR: f32 = 4.0;
/// The same for the midpoint rule and adaptive IMEX, which do not damp the error of linearising. Fewer, they ring.
pub(crate) const UNDAMPED_SUBSTEP_DIVISOR: f32 = 2.0;
/// Fraction of the cloth that a stretch wave may cross in a substep of the Laplacian IMEX integrators, whose
/// Laplacian acts as inertia against rotation. Higher, cloth swings too slowly; lower, it takes more substeps.
pub(crate) const IMEX_WAVE_FRACTION: f32 = 0.3;
/// Fraction of its stable step that an explicit integrator takes, since tension stiffens cloth beyond the bound.
/// Higher, taut cloth explodes; lower, it takes more substeps.
pub(crate) const STABILITY_MARGIN: f32 = 0.85;
/// Substeps. Absorbs round-off where a frame is a whole number of the longest substep. Lower, one more is taken.
pub(crate) const SUBSTEP_ROUNDING: f32 = 0.01;
/// The largest factor on the substeps beside a small, fast collider. Lower, cloth snags on it; higher, such frames
/// take very long.
pub(crate) const MAX_CFL_FACTOR: u32 = 10;
/// The largest factor on the substeps under `Solver::step_error`. Higher, one jolt stalls the host.
pub(crate) const MAX_ADAPTIVE_FACTOR: u32 = 64;
/// Iterations. Under `Solver::iteration_budget`, substeps are given up until each has this many. Lower, solves are
/// too starved to hold cloth up; higher, substeps get too long.
pub(crate) const MIN_ITERATIONS_PER_SOLVE: u32 = 8;

/// The relative residual that the iteration budget was fitted for. Other tolerances scale it by their digits.
pub(crate) const REFERENCE_TOLERANCE: f32 = 0.03;
/// Factor on a quality's tolerance for cloth that lies on something. Fitted on `drape` and the tests of friction. Higher,
/// friction strays from Coulomb's law; lower, it iterates more.
pub(crate) const CONTACT_LOOSENESS: f32 = 3.5;
/// Iterations per root of the wave reach, with the multilevel preconditioner. This and the next four give about
/// twice what the benchmark scenes need. Lower, solves end unconverged; higher, more empty dispatches are recorded.
pub(crate) const MULTILEVEL_ITERATIONS: f32 = 6.0;
/// Exponent of stretch over shear stiffness in that budget: easy shear has soft modes that aggregates miss.
pub(crate) const ANISOTROPY_EXPONENT: f32 = 0.12;
/// Iterations per vertex of wave reach, with block Jacobi or incomplete Cholesky.
pub(crate) const BLOCK_JACOBI_ITERATIONS: f32 = 4.0;
/// Iterations per vertex of wave reach, with the diagonal or no preconditioner.
pub(crate) const JACOBI_ITERATIONS: f32 = 8.0;
/// Iterations that every solve is allowed, for contact.
pub(crate) const BASE_ITERATIONS: f32 = 6.0;
/// Factor on the iteration limit of cloth that can touch anything, since contact between layers is stiff too. Fitted on
/// a two-sided sheet. Lower, layers end unconverged; higher, a hard frame takes longer.
pub(crate) const CONTACT_ITERATION_FACTOR: u32 = 3;

/// Iterations per vertex: twice the unknowns, in which exact CG ends. Higher only wastes dispatches.
pub(crate) const MAX_ITERATIONS_PER_VERTEX: f32 = 6.0;
/// Iterations. The cap on the chosen budget. Higher, a frame of stiff cloth can stall the host.
pub(crate) const MAX_CHOSEN_ITERATIONS: f32 = 400.0;
/// Vertices of wave reach from which the multilevel preconditioner is chosen. Lower, it costs more than it saves;
/// higher, block Jacobi iterates long.
pub(crate) const MULTILEVEL_REACH: f32 = 3.0;
/// m/s². The floor of the acceleration that a residual is measured against. Fitted on `pile`. Lower, cloth at
/// rest iterates on round-off; higher, the solve's error keeps folds moving above the sleep speed.
pub(crate) const MIN_ACCELERATION: f32 = 0.5;
/// h²k/m of bending, above which that floor sinks. Fitted on `cantilever`. Higher, a stiff plate stops short of its
/// place; lower, it iterates more.
pub(crate) const STIFF_PLATE_RATIO: f32 = 500.0;
/// h²k/m up to which bending stays out of the matrix, by the stability test of Boxerman (2003). Higher, stiff cloth
/// explodes; lower, soft cloth gets needless numerical damping.
pub(crate) const EXPLICIT_BENDING_RATIO: f32 = 1.3;
/// h²k/m per vertex, and in all, up to which bending is approximated on the one-ring. That is too stiff for long
/// waves, so higher makes plates sluggish; lower costs the wider stencil sooner.
pub(crate) const NEAR_BENDING_RATIO_PER_VERTEX: f32 = 0.1;
/// See [`NEAR_BENDING_RATIO_PER_VERTEX`].
pub(crate) const MAX_NEAR_BENDING_RATIO: f32 = 300.0;
/// Ratio of a substep to the last, above which BDF2 restarts. It is stable below 1 + √2; lower restarts needlessly.
pub(crate) const MAX_STEP_GROWTH: f64 = 2.4;
/// hω up to which RK4 is taken as stable. Its region reaches about 2.8 along both axes, and less between them.
pub(crate) const RK4_STABILITY_RADIUS: f32 = 2.6;

/// Vertices. The largest island that one workgroup of a CPU adapter solves whole. Measured on software Vulkan.
/// Higher, the other cores idle; lower, dispatches cost more than the work.
pub(crate) const SINGLE_WORKGROUP_SERIAL: u32 = 2048;
/// The same on a GPU, by estimate.
pub(crate) const SINGLE_WORKGROUP_WIDE: u32 = 1024;
/// Vertices. The largest island whose last iterations one workgroup of a GPU takes. Higher, that workgroup stalls
/// the GPU; lower, more empty dispatches are recorded.
pub(crate) const MAX_SINGLE_WORKGROUP_TAIL: u32 = 16_384;
/// The most cores of a CPU adapter that share one solve. By estimate. Fewer leave cores idle; more spin on the counters
/// of a small cloth.
pub(crate) const MAX_SHARING_CORES: u32 = 16;
/// Triangles of cloth for each round of CCD that gets its own dispatches, and the most such rounds. By estimate. Fewer
/// rounds leave a large impact to one workgroup; more record empty dispatches.
pub(crate) const LEAVES_PER_CCD_ROUND: usize = 16_384;
/// See [`LEAVES_PER_CCD_ROUND`]. Their pass indices must stay under `CCD_TO_THE_END`.
pub(crate) const MAX_DISPATCHED_CCD_ROUNDS: usize = 30;
/// Factor per frame by which the remembered iteration count falls. Lower, long solves end in one workgroup, slowly;
/// higher, empty dispatches linger.
pub(crate) const ITERATION_MEMORY: f32 = 0.85;
/// Factor on the remembered count, and iterations added to it, that get dispatches. They err as the memory does.
pub(crate) const ITERATION_HEADROOM: (f32, u32) = (1.1, 3);

/// m/s, for a cloth of a metre or more; a smaller one must be slower in proportion. Higher, cloth freezes while it
/// still creeps; lower, round-off keeps it awake.
pub(crate) const SLEEP_SPEED: f32 = 1e-3;
/// Substeps. Frame times come rounded, and one within this of a whole number of substeps counts as whole. Lower, the
/// substeps of equal frames vary; higher, time is lost.
pub(crate) const CLOCK_SLACK: f64 = 1e-3;
/// Frame times. Frames longer than this are slow, and a run of them is not caught up: 20 Hz at the default. Lower, a slow
/// display shows slow motion; higher, catching up keeps frames slow.
pub(crate) const SLOW_FRAME_RATIO: f32 = 3.0;
/// Frames. How far a host's pose is extrapolated. Higher magnifies the host's jitter; lower, pins lag in short frames.
pub(crate) const MAX_FRAMES_AHEAD: f64 = 8.0;
/// Sweeps. The most that the strain limit's projection takes in a substep. With 16, a heavy knit swings 1.7 % past its limit;
/// each one more is a dispatch, even when it has nothing to do.
pub(crate) const STRAIN_LIMIT_SWEEPS: u32 = 48;

/// In seconds. A pin's start or end that is this near a frame's edge counts as on it, since a sum of frame times drifts by
/// rounding. Lower, a pin acts a frame early or late in a long shot; higher, it is off by more than a short frame.
pub(crate) const PIN_TIME_TOLERANCE: f64 = 5e-5;
