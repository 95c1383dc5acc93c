// The records that all systems share. Their Rust twins are in src/compute/layout.rs.

// A tile is one workgroup's vertices, and a cluster is the smallest aggregate of the multilevel preconditioner.
const TILE_VERTICES = 128u;
const CLUSTER_VERTICES = 16u;
// The levels of that preconditioner whose blocks are summed from the matrix.
const GALERKIN_LEVELS = 3u;
// The floats of an output vertex: position, normal, tangent and contact pressure.
const VERTEX_FLOATS = 11u;
const NONE = 0xffffffffu;

// One substep's constants.
struct SubstepUniforms {
    gravity: vec3f,
    duration: f32,
    wind: vec3f,
    air_density: f32,
    // How far the wind has carried the gust pattern.
    gust_offset: vec3f,
    gust_speed: f32,
    // Where this substep starts and ends along each RigidMotion, from 0 to 1.
    progress: vec2f,
    index: u32,
    // Whether the integrator uses a history, which a cloth that has just started lacks.
    is_multistep: u32,
    collider_count: u32,
    max_iterations: u32,
    tolerance: f32,
    // How far the simulation is ahead of the displayed time, in substeps.
    lead: f32,
    // The origin of the gust pattern and of the BVH, in whole metres.
    gust_origin: vec3f,
    cloth_count: u32,
    // Zero when the contact kernels do not run.
    contact_capacity: u32,
    // The cloths' points and leaves come before the colliders'.
    cloth_points: u32,
    point_count: u32,
    cloth_leaves: u32,
    leaf_count: u32,
    // Set when something was added or restored, so that any point may be inside a mesh.
    needs_inside_test: u32,
    // How far past the frame's end its substeps end, in frames; negative if the frame has no substep.
    frames_ahead: f32,
    // h in x' = x̂ + h v' and M (v' - v̂) = h f'.
    step_size: f32,
    // The fractions of the last substep's Δx and Δv that x̂ and v̂ include.
    history: vec2f,
    // The weights of the last evaluation of the internal forces, and of the evaluation before it.
    force_weights: vec2f,
    scheme: u32,
    jacobian: u32,
    // The weight of external forces. `gravity` and `air_density` include it already.
    external_weight: f32,
    warm_start: f32,
    // Whether later Newton iterations keep the first one's Jacobian.
    is_simplified_newton: u32,
    // Chooses Jacobi's preconditioner over none, in `solver/preconditioner/jacobi`.
    is_jacobi: u32,
    colour_count: u32,
    // Set when something has changed that may affect any cloth.
    wake_all: u32,
    // The factor on `tolerance` for cloth that lies on something.
    contact_looseness: f32,
    // The first entries of `contacts`, which are the vertex pair constraints'. They count in `contact_capacity`.
    reserved_contacts: u32,
    // The tolerance of `solver/pcg/residual_test`. While that runs, `tolerance` is zero.
    residual_tolerance: f32,
    // The entries of `body_pins`, whose contacts are the last of the reserved ones.
    body_pin_count: u32,
}

// One workgroup's part of one cloth.
struct Tile {
    cloth: u32,
    first_vertex: u32,
    vertex_end: u32,
    first_hinge: u32,
    hinge_end: u32,
    first_output: u32,
    output_end: u32,
}

// How bending enters the matrix: not at all, as an approximation on the mesh's edges, or as one that also couples the
// tips of hinges.
const BENDING_EXPLICIT = 0u;
const BENDING_NEAR = 1u;
const BENDING_FAR = 2u;

// A fabric's constants in the plane.
struct MembraneMaterial {
    // The moduli of warp, weft, their coupling, and shear, in N/m.
    moduli: vec4f,
    // The bending stiffness along warp and weft, which sets the buckling load, in N·m.
    bend: vec2f,
    // The shear strain past which the shear modulus is `locked_shear`.
    locking_strain: f32,
    locked_shear: f32,
    // The least length of cloth that buckles, in metres.
    min_span: f32,
    // ρg, in N/m².
    weight: f32,
}

// The part of a cloth that the CPU writes.
struct ClothSetup {
    membrane: MembraneMaterial,
    first_vertex: u32,
    vertex_count: u32,
    first_aggregate: u32,
    multilevel: u32,
    first_output: u32,
    output_count: u32,
    // The substep that has no history to use.
    restart_at: u32,
    // One of the BENDING_ constants.
    bending_in_matrix: u32,
    density: f32,
    damping: f32,
    clearance: f32,
    friction: f32,
    layers: u32,
    mask: u32,
    // The cloth's first entry in `region_moduli`, or NONE if it is all of one fabric.
    first_region: u32,
    // Whether an orientation constraint turns the cloth, so that its angular momentum is not conserved.
    is_oriented: u32,
    // The part of the owner's velocity that is added to the air around the cloth.
    air_velocity: vec3f,
    // The fraction of the wind that the cloth does not feel.
    wind_shielding: f32,
    // A vertex slower than this is still, in m/s. Zero if the cloth never sleeps.
    sleep_speed: f32,
    // The acceleration that sets the floor of the convergence test's reference norm, in m/s².
    min_acceleration: f32,
    // Whether the cloth takes the general force path, and not the fused one.
    is_general: u32,
    // A paused cloth counts as asleep, but keeps its velocities.
    is_paused: u32,
    // The first vertex of the tiles that hold the cloth's `forces/sealed_table`, or NONE unless its air is sealed in now.
    sealed_table: u32,
}

// With decomposition, an island's large components are solved in turn. This is how far that has come.
struct ComponentSolve {
    // Of the component whose turn it is, from 1.
    number: u32,
    count: u32,
    // The island's `iterations` when its turn came.
    first_iteration: u32,
    // Whether an earlier component ran out of iterations.
    any_unconverged: u32,
    // Its part of the island's `mass` and `last_change_norm`.
    mass: f32,
    last_change_norm: f32,
}

// The part of a cloth that the GPU writes.
struct ClothState {
    // In whole metres. The cloth's positions are relative to this origin.
    origin: vec3f,
    phase: u32,
    origin_shift: vec3f,
    iterations: u32,
    // The mean velocity of the constrained vertices, or of all if none is. The line search measures velocity from it.
    reference_velocity: vec3f,
    alpha: f32,
    // A rigid motion about the centre of mass, added to free cloth so that it keeps its momentum.
    linear_correction: vec3f,
    beta: f32,
    angular_correction: vec3f,
    // ΔvᵀMΔv of the last substep.
    last_change_norm: f32,
    centre: vec3f,
    mass: f32,
    // rᵀP⁻¹r at the last iteration.
    residual_norm: f32,
    // ΔvᵀAΔv so far.
    solution_norm: f32,
    converged: u32,
    // The mass of the vertices that pins, constraints and colliders hold.
    constrained_mass: f32,
    total_iterations: u32,
    unconverged_steps: u32,
    relative_residual: f32,
    failed_steps: u32,
    // The next cloth of the island, or NONE.
    next_member: u32,
    // Whether an earlier cloth leads the island, and runs its solve.
    has_leader: u32,
    // Scales the reference norm. Under 1 where a light cloth shares an island with a heavy one, whose errors would hide
    // its own.
    norm_scale: f32,
    // How long all vertices have been still, up to SLEEP_DELAY, in seconds.
    still_time: f32,
    is_asleep: u32,
    // ΔvᵀMΔv at `min_acceleration`.
    min_change_norm: f32,
    // Whether the cloth touches cloth, and this solve has yet to limit the friction there.
    has_unlimited_friction: u32,
    // The same at the start of the substep's first solve.
    touches_cloth: u32,
    // The mass of the vertices that touch anything.
    contact_mass: f32,
    // The vertices that are not fully constrained.
    free_rows: u32,
    // The rows of all sparse matrix-vector products so far: the low word, then the high.
    multiplied_rows: vec2u,
    // The solves that took any iteration.
    solves: u32,
    // ‖b‖², for `solver/pcg/residual_test`.
    right_side_norm: f32,
    // The last sweep of `constraints/strain_limit` that has work.
    last_limit_sweep: u32,
    // How many of the cloth's rows `component` has.
    component_rows: u32,
    component: ComponentSolve,
}

struct Cloth {
    setup: ClothSetup,
    state: ClothState,
    // The counters of `solver/pcg/work_sharing`.
    tasks: vec2u,
}

const NOT_PINCHED = 0u;
const NO_SUPPORT = NONE;

// Whether a vertex with this `pinch_support` lets a collider pass.
fn lets_pass(pinch_support: u32, collider: u32) -> bool {
    return pinch_support != NOT_PINCHED && pinch_support != collider + 1u;
}

// The state of one cloth vertex.
struct Particle {
    position: vec3f,
    // The pin that holds the vertex, or 0.
    pin_tag: u32,
    velocity: vec3f,
    // The head of this substep's contact list.
    first_link: u32,
    // BDF2's history, as differences over the last substep, which f32 keeps better.
    position_change: vec3f,
    // The weight of the skinning target in the displayed position.
    blend: f32,
    velocity_change: vec3f,
    guide_pin_tag: u32,
    // The position in the pin's frame, or the displayed skinning target in the owner's frame.
    pin_offset: vec3f,
    // NOT_PINCHED, NO_SUPPORT, or one more than the index of the only collider that a pinched vertex still meets.
    pinch_support: u32,
    // The normal force from colliders in the last substep.
    reaction: vec3f,
    // With decomposition: 1 if static friction is to hold the vertex in the next substep.
    is_stuck: u32,
    // The elastic tangential displacement of static friction.
    slip: vec3f,
    // The age in seconds of the intersection that the vertex is part of: positive with a closed mesh, and else negative.
    crossing_time: f32,
    // The true path over the last substep, which crosses nothing.
    displacement: vec3f,
    // While the vertex is part of an intersection: positive if the way out is to its front, negative if to its back.
    untangle_direction: f32,
    // For the contacts on the front, and those on the back: their slip, and in w their normal force.
    side_state: mat2x4f,
}

// A vertex's row of the matrix.
struct Row {
    first_corner: u32,
    corner_end: u32,
    first_far: u32,
    far_end: u32,
    area: f32,
    // The area of the cloth's base fabric that has this vertex's mass.
    mass_area: f32,
    pin_tag: u32,
}

fn next_corner(row: Row, corner: u32) -> u32 {
    return select(row.first_corner, corner + 1u, corner + 1u < row.corner_end);
}

// A spoke (an edge from the row's vertex), and the triangle between it and the row's next spoke. The last wraps round.
struct Corner {
    // Rest gradients of the two spokes' shape functions in (warp, weft); zero where no triangle is.
    gradient: vec2f,
    next_gradient: vec2f,
    neighbour: u32,
    // The bits from SOFTENING_SHIFT up say how far a fold has softened the triangle.
    spoke_hinge: u32,
    // The hinge opposite the vertex. The bits from REGION_SHIFT up hold the triangle's region.
    rim_hinge: u32,
    // The spoke's entry in the constant approximation of the bending Jacobian.
    bending: f32,
}

// A triangle of refined cloth that is folded over a collider keeps 2^(-level / SOFTENING_LEVELS_PER_HALVING) of its membrane.
const SOFTENING_SHIFT = 26u;
const SOFTENING_LEVELS_PER_HALVING = 10.0;

// A 3×3 block of the matrix, by columns, one for each Corner. It is stored as vectors, which load faster than scalars.
struct Block {
    pairs: array<vec2f, 4>,
    // The last entry's bits, and the vertex that the block multiplies.
    last: vec2u,
}

// A vertex that only bending couples to the row.
struct FarEntry {
    // The vertex, and the coupling's bits.
    pair: vec2u,
}

// Two triangles that share an edge.
struct Hinge {
    // The edge's ends, then the tips of its first and second triangle.
    vertices: vec4u,
    // Where `hinge_state` holds the angles of the two other edges of each triangle.
    others: vec4u,
    other_stiffness: vec4f,
    stiffness: vec2f,
    // Cosine and sine.
    rest_angle: vec2f,
    // The first triangle's fraction of the angle.
    share: f32,
    relaxation: f32,
    // The floor on the length of a triangle's cross product, which keeps a crushed triangle's leverage finite.
    min_cross: f32,
}

// A hinge's four numbers in `hinge_state`: each triangle's angle, the tilt that moves angle from the second triangle to
// the first, and the bending moment.
const HINGE_WORDS = 4u;
const HINGE_TILT = 2u;
const HINGE_MOMENT = 3u;

// The six numbers of a symmetric or triangular 3×3 matrix.
struct Packed3x3 {
    diagonal: vec3f,
    // yx, zx, zy.
    below: vec3f,
}

// A node of the multilevel preconditioner: a cluster of vertices, or four aggregates of the level below. A cluster's
// also carries its partial sums between kernels.
struct Aggregate {
    // Σ S r, and r·z.
    residual: vec4f,
    // Σ S A z, and z·A z.
    product: vec4f,
    direction_product: vec3f,
    // The fraction of the children's outward stiffness that leads out of this aggregate too.
    cut_fraction: f32,
    correction: vec3f,
    // How many of the vertices are not still.
    moving_count: f32,
    // Σ m v and Σ m over the vertices.
    momentum: vec4f,
    // Σ m v and Σ m over the constrained vertices.
    imposed_momentum: vec4f,
    // Σ m x and Σ m Δv².
    first_moment: vec4f,
    // Σ m over the vertices that touch anything.
    contact_mass: f32,
    // Whether `outward` gives the stiffness that leads out of the aggregate. Otherwise `cut_fraction` estimates it.
    is_galerkin: u32,
    // How many of the vertices are not fully constrained.
    free_rows: f32,
    row_sum: Packed3x3,
    stiffness: Packed3x3,
    // The stiffness that leads out of this aggregate, and this aggregate's part of the same for each one above it.
    outward: array<Packed3x3, GALERKIN_LEVELS>,
    // The factored blocks for moving the aggregate as a whole, and for moving its children each alone.
    coarse_factor: Packed3x3,
    fine_factor: Packed3x3,
}

// A pose whose position is split, so that it is precise far from the world's origin.
struct SplitPose {
    integer: vec3f,
    fraction: vec3f,
    rotation: vec4f,
}

struct RigidMotion {
    start: SplitPose,
    translation: vec3f,
    // Axis times angle.
    rotation: vec3f,
}

// A pin's motion over the frame, and its pose at the displayed time.
struct PinFrame {
    motion: RigidMotion,
    interpolated: SplitPose,
}

// A cloth's or a render mesh's part of `vertices`.
struct VertexRange {
    first_output: u32,
    count: u32,
}

// The arguments of a kernel that runs outside a step. Each kernel reads its own fields.
struct QueryRequest {
    ray_start: vec3f,
    // The number of threads that have work.
    count: u32,
    ray_direction: vec3f,
    first_tile: u32,
    // Where the position, normal and tangent lie in a vertex of the host's buffer, in floats, or NONE.
    offsets: vec3u,
    stride: u32,
    first_point: u32,
}
