// The records that kernels share. Their Rust twins are in src/solve/layout.rs.

const TILE_VERTICES = 128u;
const CLUSTER_VERTICES = 16u;
// A published vertex's position, normal, tangent and pressure.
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
    // Where this substep starts and ends along each Motion, from 0 to 1.
    progress: vec2f,
    index: u32,
    // Its integrator has a history, which a cloth that has just started lacks.
    is_multistep: u32,
    collider_count: u32,
    max_iterations: u32,
    tolerance: f32,
    // How far the simulation is ahead of the shown time, in substeps.
    lead: f32,
    // The whole metres of the place that gusts and the contact tree are laid out from.
    gust_origin: vec3f,
    cloth_count: u32,
    // Zero when the contact kernels do not run.
    contact_capacity: u32,
    // The cloths' points and leaves come before the colliders'.
    cloth_points: u32,
    point_count: u32,
    cloth_leaves: u32,
    leaf_count: u32,
    // Something was added or restored, so any point may be inside a mesh.
    needs_inside_test: u32,
    // How far past the frame its substeps end, in frames; negative if it has none.
    frames_ahead: f32,
    // h in x' = x̂ + h v' and M (v' - v̂) = h f', and the shares of the last changes that x̂ and v̂ take.
    step_size: f32,
    history: vec2f,
    // Of the last evaluation of the cloth's own forces, and of the one before.
    force_weights: vec2f,
    scheme: u32,
    jacobian: u32,
    // Of all other forces. Gravity and the air's density have it already.
    external_weight: f32,
    warm_start: f32,
    // Newton's method is the simplified one.
    is_simplified_newton: u32,
    // A simplified preconditioner is Jacobi's, and not none.
    is_jacobi: u32,
    colour_count: u32,
    // Something has changed that any cloth may feel.
    wake_all: u32,
}

// One workgroup's share of one cloth.
struct Tile {
    cloth: u32,
    first_vertex: u32,
    vertex_end: u32,
    first_hinge: u32,
    hinge_end: u32,
    first_output: u32,
    output_end: u32,
}

// Bending is explicit, or has a stand-in on the mesh's edges, or one that also couples hinges' tips.
const BENDING_EXPLICIT = 0u;
const BENDING_NEAR = 1u;
const BENDING_FAR = 2u;

// The part of a cloth that the CPU writes.
struct ClothSetup {
    // Warp, weft, their coupling, and shear, in N/m.
    membrane: vec4f,
    first_vertex: u32,
    vertex_count: u32,
    first_aggregate: u32,
    multilevel: u32,
    first_output: u32,
    output_count: u32,
    // The substep that has no history to use.
    restart_at: u32,
    // One of the three above.
    bending_in_matrix: u32,
    density: f32,
    damping: f32,
    clearance: f32,
    friction: f32,
    layers: u32,
    mask: u32,
    // In `region_moduli`, or NONE if it is all of one fabric.
    first_region: u32,
    // A constraint turns it, so its angular momentum is not its own.
    is_oriented: u32,
    // The part of its owner's velocity that the air shares.
    air_velocity: vec3f,
    // The share of the wind that it is kept out of.
    wind_shielding: f32,
    // Below this, in m/s, a vertex is still. Zero if the cloth never sleeps.
    sleep_speed: f32,
    // The floor of a solve's yardstick, in m/s².
    min_acceleration: f32,
}

// The part of a cloth that the GPU writes.
struct ClothState {
    // Whole metres; positions are relative to it.
    origin: vec3f,
    phase: u32,
    origin_shift: vec3f,
    iterations: u32,
    // The velocity that pins, colliders or free flight impose.
    carried_velocity: vec3f,
    alpha: f32,
    // A rigid motion added to free cloth, about its centre of mass, so that it keeps its momentum.
    drift_correction: vec3f,
    beta: f32,
    spin_correction: vec3f,
    // ΔvᵀMΔv of the last substep.
    last_change_norm: f32,
    centre: vec3f,
    mass: f32,
    // rᵀP⁻¹r at the last iteration.
    residual_norm: f32,
    // ΔvᵀAΔv so far.
    solution_norm: f32,
    converged: u32,
    // Of the vertices that pins and colliders hold.
    held_mass: f32,
    total_iterations: u32,
    unconverged_steps: u32,
    relative_residual: f32,
    failed_steps: u32,
    // The next cloth of its island, or NONE; and whether an earlier one leads it.
    next_member: u32,
    has_leader: u32,
    // Under 1 where a light cloth shares its island with a heavy one, whose errors would hide its own.
    strictness: f32,
    // How long all its vertices have been still, up to the time that puts it to sleep.
    still_time: f32,
    is_asleep: u32,
    // ΔvᵀMΔv at the least acceleration.
    min_change_norm: f32,
}

struct Cloth {
    setup: ClothSetup,
    state: ClothState,
}

struct Particle {
    position: vec3f,
    // The pin that holds it, or 0.
    pin_tag: u32,
    velocity: vec3f,
    // To this substep's contacts.
    first_link: u32,
    // BDF2's history, as differences over the last substep, which f32 keeps better.
    position_change: vec3f,
    // How much of its guide's place is shown.
    blend: f32,
    velocity_change: vec3f,
    guide_pin_tag: u32,
    // Its place in its pin's frame, or its guide's shown place in its owner's.
    pin_offset: vec3f,
    // The normal force from colliders in the last substep.
    reaction: vec3f,
    // How far friction has given, elastically.
    slip: vec3f,
    // How long the crossing with a solid that it is part of has lasted.
    crossing_time: f32,
    // Its true path over the last substep, which crosses nothing.
    displacement: vec3f,
    // While it crosses something: whether the way out is to its front or its back.
    untangle_direction: f32,
    // For the contacts on its front, and those on its back: their slip, and in w their normal force.
    side_state: mat2x4f,
}

// A vertex's row of the matrix.
struct Row {
    first_corner: u32,
    corner_end: u32,
    first_far: u32,
    far_end: u32,
    area: f32,
    // The area of the cloth's own fabric that has its mass.
    mass_area: f32,
    pin_tag: u32,
}

fn next_corner(row: Row, corner: u32) -> u32 {
    return select(row.first_corner, corner + 1u, corner + 1u < row.corner_end);
}

// A spoke from a vertex, and the triangle between it and the row's next spoke (the last wraps round).
struct Corner {
    // Rest gradients of the two spokes' shape functions in (warp, weft); zero where no triangle is.
    gradient: vec2f,
    next_gradient: vec2f,
    neighbour: u32,
    spoke_hinge: u32,
    // The triangle's region is in its bits from REGION_SHIFT up.
    rim_hinge: u32,
    bending: f32,
}

// A 3×3 block of the matrix, by columns. There is one for each Corner. Vectors load faster than their numbers.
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

struct Hinge {
    // The edge's ends, then the tips of its first and second triangle.
    vertices: vec4u,
    // Where `hinge_state` holds the angles of the two other edges of each triangle.
    others: vec4u,
    other_stiffness: vec4f,
    stiffness: vec2f,
    // Cosine and sine.
    rest_angle: vec2f,
    // The first triangle's share of the angle.
    share: f32,
    relaxation: f32,
    min_cross: f32,
}

// A hinge's four numbers in `hinge_state`: each triangle's angle, then these.
const HINGE_WORDS = 4u;
const HINGE_TILT = 2u;
const HINGE_MOMENT = 3u;

// The six numbers of a symmetric or triangular 3×3 matrix.
struct Packed3x3 {
    diagonal: vec3f,
    // yx, zx, zy.
    below: vec3f,
}

// A cluster of vertices, or four nodes of the level below.
struct Aggregate {
    // Σ S r, and r·z.
    residual: vec4f,
    // Σ S A z, and z·A z.
    product: vec4f,
    direction_product: vec3f,
    // The share of its children's outward stiffness that leads out of this node too.
    cut_fraction: f32,
    correction: vec3f,
    // How many of its vertices are not still.
    stirring: f32,
    // Σ m v and Σ m over the vertices; the same over the constrained ones; Σ m x and Σ m Δv².
    momentum: vec4f,
    imposed_momentum: vec4f,
    first_moment: vec4f,
    grounded: Packed3x3,
    stiffness: Packed3x3,
    whole_factor: Packed3x3,
    parts_factor: Packed3x3,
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

// A pin's frame.
struct PinFrame {
    motion: RigidMotion,
    interpolated: SplitPose,
}

// A cloth's or a render mesh's part of `vertices`.
struct VertexRange {
    first_output: u32,
    count: u32,
}

// What the host asks of a kernel outside a step; each kernel reads its own fields.
struct QueryRequest {
    ray_start: vec3f,
    // Of threads with work.
    count: u32,
    ray_direction: vec3f,
    first_tile: u32,
    // Of the position, normal and tangent in the host's buffer, in floats, or NONE.
    offsets: vec3u,
    stride: u32,
    first_point: u32,
}
