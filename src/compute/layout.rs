//! The Rust twins of the records in the `types.wgsl` of each folder of `shaders`, where their fields are explained.
//! Fields that start with an underscore are WGSL's padding. A test compares the layouts through naga.

use bytemuck::{Pod, Zeroable};

/// Room for a tile's clusters and its part of all the levels above them.
pub(crate) const TILE_AGGREGATES: u32 = 12;

macro_rules! constants {
    ($($name:ident = $value:expr),* $(,)?) => {
        $(pub(crate) const $name: u32 = $value;)*

        #[cfg(test)]
        pub(crate) const CONSTANTS: &[(&str, u32)] = &[$((stringify!($name), $name)),*];
    };
}

constants! {
    TILE_VERTICES = 128, CLUSTER_VERTICES = 16, SCRATCH_FIELDS = 16, HINGE_WORDS = 4, HINGE_TILT = 2,
    GALERKIN_LEVELS = 3,
    REGION_SHIFT = 26, MAX_REGIONS = 4096, VERTEX_FLOATS = 11, TILE_RESULTS = 8, MAX_REFINEMENT = 16, NONE = u32::MAX,
    SDF_PLANE = 0, SDF_BOX = 1, SDF_ELLIPSOID = 2, SDF_TORUS = 3, SDF_COLUMN = 4, SDF_MESH = 5,
    SURFACE_SELF_COLLIDES = 1, SURFACE_CLOSED = 2, SURFACE_ANALYTIC = 4, SURFACE_SOFT = 8, SURFACE_PLANE = 16,
    SURFACE_REFINED = 32, SURFACE_PROXY = 64, SURFACE_HAS_PROXY = 128, SURFACE_SELF_PINCHES = 256,
    SURFACE_MAY_BE_PINCHED = 512, SURFACE_FITTED = 1024, SURFACE_FRICTIONLESS = 2048,
    SURFACE_BODY = 4096, SURFACE_BODY_ROWS = 8192, EDIT_POSE = 1, EDIT_VELOCITY = 2,
    SURFACE_SIMPLIFIED = 16384,
    SCHEME_AT_END = 0, SCHEME_AT_MIDDLE = 1, SCHEME_AT_START = 2, SCHEME_EXTRAPOLATED = 3,
    SCHEME_EULER = 4, SCHEME_SYMPLECTIC = 5, SCHEME_VERLET = 6, SCHEME_RK4 = 7, SCHEME_XPBD = 8,
    JACOBIAN_FULL = 0, JACOBIAN_ADAPTIVE = 1, JACOBIAN_LAPLACIAN = 2, JACOBIAN_NONE = 3,
    MEMBRANE_NONE = 0, MEMBRANE_STRETCH = 1, MEMBRANE_GREEN = 2, MEMBRANE_COROTATED = 3,
    SPRING_LINEAR = 0, SPRING_TENSION_ONLY = 1, SPRING_ARC = 2, SPRING_LIMIT = 3, SPRING_STIFFENING = 4,
    XPBD_TRIANGLE = 5, XPBD_HINGE = 6,
    CONSTRAINT_POINT = 0, CONSTRAINT_LINE = 1, CONSTRAINT_PLANE = 2,
    CONSTRAINT_ORIENTATION = 3, CONSTRAINT_VERTEX_PAIR = 4,
    SPRAY_FOUNTAIN = 0, SPRAY_WATERFALL = 1, SPRAY_HEMISPHERE = 2, SPRAY_EXPLOSION = 3,
    BENDING_EXPLICIT = 0, BENDING_NEAR = 1, BENDING_FAR = 2,
    NEWTON_FIELDS = 7, CORNER_STATE_SIZE = 3, HINGE_STATE_SIZE = 2,
    LEAF_SURFACE_SHIFT = 9, POINT_ATOMIC_WORDS = 16, IMPULSE_WORDS = 24,
    COUNT_CONTACTS = 0, COUNT_CROSSINGS = 1, COUNT_SLEEPERS = 6, COUNT_MAX_CONTACTS = 8, COUNT_OVERFLOWED_STEPS = 9,
    COUNT_FORCED_STEPS = 10, COUNT_IGNORED_VERTICES = 11, COUNT_WHEN_AWAKE = 12, COUNTER_COUNT = 16,
    CCD_TO_THE_END = 64, MAX_WORKGROUP_ROWS = 8_388_608,
}

type Vec2 = [f32; 2];
type Vec3 = [f32; 3];
type Vec4 = [f32; 4];

macro_rules! records {
    ($($name:ident { $($field:ident: $type:ty),* $(,)? })*) => {
        $(
            #[repr(C)]
            #[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
            pub(crate) struct $name { $(pub $field: $type),* }
        )*

        /// Each record's name and size, with its fields' names and offsets.
        #[cfg(test)]
        pub(crate) const LAYOUTS: &[(&str, usize, &[(&str, usize)])] = &[$((
            stringify!($name),
            size_of::<$name>(),
            &[$((stringify!($field), std::mem::offset_of!($name, $field))),*],
        )),*];
    };
}

records! {
    SubstepUniforms {
        gravity: Vec3, duration: f32,
        wind: Vec3, air_density: f32,
        gust_offset: Vec3, gust_speed: f32,
        progress: Vec2, index: u32, is_multistep: u32,
        collider_count: u32, max_iterations: u32, tolerance: f32, lead: f32,
        gust_origin: Vec3, cloth_count: u32,
        contact_capacity: u32, cloth_points: u32, point_count: u32, cloth_leaves: u32,
        leaf_count: u32, needs_inside_test: u32, frames_ahead: f32, step_size: f32,
        history: Vec2, force_weights: Vec2,
        scheme: u32, jacobian: u32, external_weight: f32, warm_start: f32,
        is_simplified_newton: u32, is_jacobi: u32, colour_count: u32, wake_all: u32,
        contact_looseness: f32, reserved_contacts: u32, residual_tolerance: f32, body_pin_count: u32,
    }
    Tile {
        cloth: u32,
        first_vertex: u32, vertex_end: u32,
        first_hinge: u32, hinge_end: u32,
        first_output: u32, output_end: u32,
    }
    MembraneMaterial {
        moduli: Vec4, bend: Vec2, locking_strain: f32, locked_shear: f32, min_span: f32, weight: f32, _a: [u32; 2],
    }
    ClothSetup {
        membrane: MembraneMaterial,
        first_vertex: u32, vertex_count: u32, first_aggregate: u32, multilevel: u32,
        first_output: u32, output_count: u32, restart_at: u32, bending_in_matrix: u32,
        density: f32, damping: f32, clearance: f32, friction: f32,
        layers: u32, mask: u32, first_region: u32, is_oriented: u32,
        air_velocity: Vec3, wind_shielding: f32,
        sleep_speed: f32, min_acceleration: f32, is_general: u32, is_paused: u32,
        sealed_table: u32, _a: [u32; 3],
    }
    ComponentSolve {
        number: u32, count: u32, first_iteration: u32, any_unconverged: u32, mass: f32, last_change_norm: f32,
    }
    ClothState {
        origin: Vec3, phase: u32,
        origin_shift: Vec3, iterations: u32,
        reference_velocity: Vec3, alpha: f32,
        linear_correction: Vec3, beta: f32,
        angular_correction: Vec3, last_change_norm: f32,
        centre: Vec3, mass: f32,
        residual_norm: f32, solution_norm: f32, converged: u32, constrained_mass: f32,
        total_iterations: u32, unconverged_steps: u32, relative_residual: f32, failed_steps: u32,
        next_member: u32, has_leader: u32, norm_scale: f32, still_time: f32,
        is_asleep: u32, min_change_norm: f32, has_unlimited_friction: u32, touches_cloth: u32,
        contact_mass: f32, free_rows: u32, multiplied_rows: [u32; 2],
        solves: u32, right_side_norm: f32, last_limit_sweep: u32, component_rows: u32,
        component: ComponentSolve, _a: [u32; 2],
    }
    Cloth { setup: ClothSetup, state: ClothState, tasks: [u32; 2], _padding: [u32; 2] }
    Particle {
        position: Vec3, pin_tag: u32,
        velocity: Vec3, first_link: u32,
        position_change: Vec3, blend: f32,
        velocity_change: Vec3, guide_pin_tag: u32,
        pin_offset: Vec3, pinch_support: u32,
        reaction: Vec3, is_stuck: u32,
        slip: Vec3, crossing_time: f32,
        displacement: Vec3, untangle_direction: f32,
        side_state: [Vec4; 2],
    }
    Row { first_corner: u32, corner_end: u32, first_far: u32, far_end: u32, area: f32, mass_area: f32, pin_tag: u32 }
    Corner {
        gradient: Vec2, next_gradient: Vec2,
        neighbour: u32, spoke_hinge: u32, rim_hinge: u32, bending: f32,
    }
    Block { pairs: [f32; 8], last: [u32; 2] }
    FarEntry { pair: [u32; 2] }
    Hinge {
        vertices: [u32; 4], others: [u32; 4], other_stiffness: Vec4,
        stiffness: Vec2, rest_angle: Vec2,
        share: f32, relaxation: f32, min_cross: f32, _a: u32,
    }
    Packed3x3 { diagonal: Vec3, _a: u32, below: Vec3, _b: u32 }
    Aggregate {
        residual: Vec4, product: Vec4,
        direction_product: Vec3, cut_fraction: f32,
        correction: Vec3, moving_count: f32,
        momentum: Vec4, imposed_momentum: Vec4,
        first_moment: Vec4, contact_mass: f32, is_galerkin: u32, free_rows: f32, _a: u32,
        row_sum: Packed3x3, stiffness: Packed3x3, outward: [Packed3x3; GALERKIN_LEVELS as usize],
        coarse_factor: Packed3x3, fine_factor: Packed3x3,
    }
    LineSearchSums { terms: [Vec4; 10] }
    SplitPose { integer: Vec3, _a: u32, fraction: Vec3, _b: u32, rotation: Vec4 }
    RigidMotion { start: SplitPose, translation: Vec3, _a: u32, rotation: Vec3, _b: u32 }
    PinFrame { motion: RigidMotion, interpolated: SplitPose }
    Sdf { sizes: Vec3, radius: f32, kind: u32, is_body: u32, _a: [u32; 2] }
    Collider {
        motion: RigidMotion, sdf: Sdf, friction: Vec2, softness: Vec2,
        layers: u32, mask: u32, reaction_slot: u32, size: f32,
    }
    Load { force: Vec3, vertex: u32, cloth: u32, _a: [u32; 3] }
    QueryRequest {
        ray_start: Vec3, count: u32,
        ray_direction: Vec3, first_tile: u32,
        offsets: [u32; 3], stride: u32,
        first_point: u32, _a: [u32; 3],
    }
    QueryResult { first: Vec3, vertex: u32, second: Vec3, cloth: u32 }
    ContactReport { position: Vec3, force: f32, normal: Vec3, vertex: u32, cloth: u32, other: u32, _a: [u32; 2] }
    StateEdit { value: Vec3, vertex: u32, is_position: u32, _a: [u32; 3] }
    OutputVertex { offset: Vec3, source: u32, corner: u32, handedness: f32, _a: [u32; 2] }
    VertexRange { first_output: u32, count: u32 }
    EmbeddedVertex {
        corners: [u32; 3], cloth: u32, barycentric: Vec3, index: u32,
        offset: Vec3, _a: u32, normal: Vec3, _b: u32, tangent: Vec4,
        mesh: VertexRange, _c: [u32; 2],
    }
    RefinedEdge { ends: [u32; 2], mesh: VertexRange, cloth: u32, parts: u32, indices: [u32; MAX_REFINEMENT as usize] }
    RefinedVertex {
        corners: [u32; 3], cloth: u32, weights: [u32; 3], index: u32,
        next_sides: [u32; 3], _a: u32, previous_sides: [u32; 3], _b: u32, mesh: VertexRange, _c: [u32; 2],
    }

    SkinnedPoint {
        position: Vec3, point: u32, joints: [u32; 4], weights: Vec4, first_morph: u32, morph_end: u32, _a: [u32; 2],
    }
    MorphOffset { offset: Vec3, weight: u32 }
    MotionLimits {
        skin: SkinnedPoint,
        front: Vec3, cloth: u32, before: Vec3, vertex: u32, after: Vec3, pin_tag: u32, interpolated: Vec3, surface: u32,
        normal: Vec3, first_point: u32,
        max_distance: f32, backstop: f32, backstop_radius: f32, blend: f32,
        tether: u32, tether_length: f32, _a: [u32; 2],
    }
    SurfaceBinding { corners: [u32; 3], side: f32, barycentric: Vec3, _a: u32, offset: Vec3, _b: u32 }
    ClothInputs {
        motion: RigidMotion,
        velocity: Vec3, inertia_compensation: f32, spin: Vec3, drag: f32,
        last_velocity: Vec3, weight_relief: f32, last_spin: Vec3, pressure: f32,
        sewing_progress: Vec2, _a: [u32; 2],
    }
    Teleport { start: SplitPose, end: SplitPose, is_pending: u32, _a: [u32; 3] }
    PressureVertex { vertex: u32, cloth: u32, outwards: f32 }
    ScaledCorner { gradient: Vec2, next_gradient: Vec2, corner: u32, region: u32 }
    CentredVertex { vertex: u32, count: u32, cloth: u32, pin_tag: u32, is_due: u32 }
    SewnCorner { metric: Vec3, corner: u32, gradient: Vec2, next_gradient: Vec2, cloth: u32, _a: [u32; 3] }
    Stitch { vertices: [u32; 2], opposition: f32, flat_length: f32 }
    SewingSupport { start: Vec3, vertex: u32, origin: Vec3, cloth: u32, normal: Vec3, offset: f32, final_offset: f32, weight: f32, _a: [u32; 2] }
    SeamWeld { open: u32, welded: u32 }

    Material {
        membrane: MembraneMaterial, membrane_model: u32, first_region: u32, damping: f32, hysteresis: f32,
        yield_curvature: f32, has_curves: u32, corner_state_offset: u32, hinge_state_offset: u32,
        is_general: u32, has_strain_limit: u32, curves: [Vec2; 32], _b: [u32; 2],
    }
    ForceEvaluation {
        position: Vec3, step_size: f32, velocity: Vec3, inverse_mass: f32, delta: Vec3, energy: f32,
        force: Vec3, sleep_count: u32,
        reference: Vec3, corner_end: u32, summed_force: Vec3, _c: u32, summed_velocity: Vec3, _d: u32,
        far_stiffness: Packed3x3,
    }
    HalfSpring {
        direction: Vec3, other: u32, corner: u32, kind: u32, length: f32, stiffness: f32,
        knee: f32, axial: f32, lateral: f32, column: u32,
    }
    XpbdConstraint {
        vertices: [u32; 4], shape: Vec4, membrane: MembraneMaterial, stiffness: f32, kind: u32, damping: f32, _a: u32,
    }
    ConstraintEntry {
        target_position: Vec3, vertex: u32, axis: Vec3, cloth: u32, other: u32,
        kind: u32, motion_slot: u32, stiffness: f32,
    }
    TieMember { correction: Vec3, vertex: u32, parent: u32, entry: u32, group_end: u32, _a: u32 }
    ComponentVertex {
        stuck_axis: Vec3, stuck_count: f32,
        parent: u32, size: u32, last: u32, next: u32,
        cloth: u32, first_link: u32, island: u32, first_large: u32,
        small_rows: u32, _a: [u32; 3],
    }
    Rope { cloth: u32 }
    RopeVertex { vertex: u32, cloth: u32 }
    Emitter {
        motion: RigidMotion, origin: Vec3, spray: u32, mesh: VertexRange, first_particle: u32, count: u32,
        lifetime: f32, speed: f32, spread: f32, size: f32, radius: f32, bounce: f32, friction: f32, seed: u32,
        mask: u32, density: f32, _a: [u32; 2],
    }
    ParticleRef { emitter: u32, index: u32 }
    FreeParticle { position: Vec3, age: f32, velocity: Vec3, births: u32, displacement: Vec3, _a: u32 }

    Surface {
        origin: Vec3, step_size: f32, plane: Vec4,
        rotation: Vec3, first_point: u32,
        friction: Vec2, first_leaf: u32, leaf_end: u32,
        layers: u32, mask: u32, flags: u32,
        clearance: f32, radius: f32, margin: f32, modulus: f32, is_still: u32,
        body: u32, body_cloth: u32, body_row: u32, point_end: u32,
    }
    Point {
        start: Vec3, inverse_mass: f32,
        displacement: Vec3, surface: u32,
        own_displacement: Vec3, zone: u32,
        rest: Vec3, area: f32,
        side_state: [Vec4; 2],
        first_incident: u32, incident_end: u32, untangle_direction: f32,
        crossing_time: f32, inward_neighbour: u32, mass_area: f32, flags: u32, pinch_support: u32,
    }
    BodyPin { vertex: u32, cloth: u32, body: u32, body_cloth: u32, share: f32, is_new: u32 }
    BodySetup { inertia: Packed3x3, centre: Vec3, mass: f32, cloth: u32, row: u32, collider: u32, size: f32 }
    BodyMotion {
        origin: Vec3, solid_load: f32, position: Vec3, was_touched: u32, rotation: Vec4,
        velocity: Vec3, cloth_contacts: f32, angular_velocity: Vec3, balanced_fraction: f32, angular_momentum: Vec3, _c: u32,
        position_change: Vec3, _d: u32, rotation_change: Vec3, _e: u32, velocity_change: Vec3, _f: u32,
        angular_velocity_change: Vec3, _g: u32, angular_momentum_change: Vec3, _h: u32,
        displacement: Vec3, _i: u32, turn: Vec3, _j: u32, support: Vec3, support_speed: f32, slips: [Vec4; 8],
    }
    Body { setup: BodySetup, motion: BodyMotion }
    BodyEdit { pose: SplitPose, velocity: Vec3, body: u32, angular_velocity: Vec3, parts: u32 }
    ColliderVertex { before: Vec3, source: u32, after: Vec3, _a: u32, interpolated: Vec3, _b: u32 }
    BentEdge {
        vertices: [u32; 3], rest_length: f32, first_tangent: Vec3, path_length: f32, second_tangent: Vec3, rest_scale: f32,
        surface_displacement: Vec3, surface: u32, triangles: [u32; 2], stiffness: Vec2,
    }
    BentTriangle { corners: [u32; 3], membrane_share: f32, edges: [u32; 3], surface: u32, gradients: [Vec2; 2] }
    Leaf { points: [u32; 3], features: u32 }
    BvhNode {
        low: [i32; 3], queued: u32, high: [i32; 3], _a: u32, end_low: [i32; 3], _b: u32, end_high: [i32; 3], _c: u32,
    }
    Contact {
        points: [u32; 4], weights: Vec4, next: [u32; 4],
        normal: Vec3, normal_stiffness: f32,
        impulse: Vec3, tangent_stiffness: f32,
        product: Vec3, key: u32,
        displacement: Vec3, other_surface: u32,
        cloth: u32, first_count: u32, back_mask: u32, load_share: f32,
    }
}
