//! The Rust twins of the records in the four `types.wgsl` in `shaders/shared`, where
//! their fields are explained.
//! Fields that start with an underscore are WGSL's padding. A test compares the layouts through naga.

use bytemuck::{Pod, Zeroable};

/// Room for a tile's clusters and its share of all the levels above them.
pub(crate) const TILE_NODES: u32 = 12;

macro_rules! constants {
    ($($name:ident = $value:expr),* $(,)?) => {
        $(pub(crate) const $name: u32 = $value;)*

        #[cfg(test)]
        pub(crate) const CONSTANTS: &[(&str, u32)] = &[$((stringify!($name), $name)),*];
    };
}

constants! {
    TILE_VERTICES = 128, CLUSTER_VERTICES = 16, WORK_FIELDS = 16, BEND_SIZE = 4, BEND_TILT = 2,
    REGION_SHIFT = 26, MOST_MODULI = 4096, VERTEX_FLOATS = 11, TILE_ANSWERS = 8, NONE = u32::MAX,
    SOLID_PLANE = 0, SOLID_BOX = 1, SOLID_ELLIPSOID = 2, SOLID_TORUS = 3, SOLID_COLUMN = 4, SOLID_MESH = 5,
    SURFACE_SELF_COLLIDES = 1, SURFACE_CLOSED = 2, SURFACE_ANALYTIC = 4, SURFACE_SOFT = 8, SURFACE_PLANE = 16,
    SURFACE_REFINED = 32, SURFACE_CORE = 64, SURFACE_HAS_CORE = 128,
    SCHEME_AT_END = 0, SCHEME_AT_MIDDLE = 1, SCHEME_AT_START = 2, SCHEME_EXTRAPOLATED = 3,
    SCHEME_EULER = 4, SCHEME_SYMPLECTIC = 5, SCHEME_VERLET = 6, SCHEME_RK4 = 7, SCHEME_PROJECTED = 8,
    JACOBIAN_FULL = 0, JACOBIAN_ADAPTIVE = 1, JACOBIAN_LAPLACIAN = 2, JACOBIAN_NONE = 3,
    PLATE_NONE = 0, PLATE_THREADS = 1, PLATE_METRIC = 2, PLATE_LINEAR = 3,
    SPRING_LINEAR = 0, SPRING_TAUT = 1, SPRING_ARC = 2, SPRING_LIMIT = 3, SPRING_FIRM = 4,
    PROJECT_TRIANGLE = 5, PROJECT_HINGE = 6,
    HOLD_NAIL = 0, HOLD_LINE = 1, HOLD_PLANE = 2, HOLD_ORIENTATION = 3, HOLD_POINT = 4,
    SPRAY_FOUNTAIN = 0, SPRAY_WATERFALL = 1, SPRAY_HEMISPHERE = 2, SPRAY_EXPLOSION = 3,
    BENDING_EXPLICIT = 0, BENDING_NEAR = 1, BENDING_FAR = 2,
    KEPT_FIELDS = 7, CORNER_MEMORIES = 3, HINGE_MEMORIES = 2,
    LEAF_SURFACE_SHIFT = 9, MARK_SIZE = 15, IMPULSE_WORDS = 24,
    COUNT_CONTACTS = 0, COUNT_CROSSINGS = 1, COUNT_SLEEPERS = 5, COUNT_MOST_CONTACTS = 6, COUNT_OVERFLOWED_STEPS = 7,
    COUNT_FORCED_STEPS = 8, COUNT_IGNORED_VERTICES = 9, COUNT_WHEN_AWAKE = 10, LEDGER_COUNTS = 16,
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
    Step {
        gravity: Vec3, duration: f32,
        wind: Vec3, air_density: f32,
        gust_travel: Vec3, gust_speed: f32,
        progress: Vec2, index: u32, is_multistep: u32,
        collider_count: u32, max_iterations: u32, tolerance: f32, lead: f32,
        gust_origin: Vec3, cloth_count: u32,
        contact_capacity: u32, cloth_points: u32, point_count: u32, cloth_leaves: u32,
        leaf_count: u32, suspects_all: u32, frames_ahead: f32, span: f32,
        history: Vec2, force_weights: Vec2,
        scheme: u32, jacobian: u32, outer_weight: f32, warm_start: f32,
        keeps_jacobian: u32, keeps_diagonal: u32, colour_count: u32, wakes_all: u32,
    }
    Tile {
        cloth: u32,
        first_vertex: u32, vertex_end: u32,
        first_hinge: u32, hinge_end: u32,
        first_output: u32, output_end: u32,
    }
    ClothSetup {
        membrane: Vec4,
        first_vertex: u32, vertex_count: u32, first_node: u32, multilevel: u32,
        first_output: u32, output_count: u32, restart_at: u32, bending_in_matrix: u32,
        density: f32, damping: f32, clearance: f32, friction: f32,
        layers: u32, mask: u32, first_region: u32, is_oriented: u32,
        air_velocity: Vec3, shelter: f32,
        sleep_speed: f32, least_acceleration: f32, _a: [u32; 2],
    }
    ClothState {
        origin: Vec3, phase: u32,
        origin_shift: Vec3, iterations: u32,
        carried_velocity: Vec3, alpha: f32,
        drift_correction: Vec3, beta: f32,
        spin_correction: Vec3, last_change_norm: f32,
        centre: Vec3, mass: f32,
        residual_norm: f32, solution_norm: f32, converged: u32, held_mass: f32,
        total_iterations: u32, unconverged_steps: u32, relative_residual: f32, failed_steps: u32,
        next_member: u32, follows: u32, strictness: f32, still_time: f32,
        is_asleep: u32, least_change_norm: f32, _a: [u32; 2],
    }
    Cloth { setup: ClothSetup, state: ClothState }
    Particle {
        position: Vec3, holder: u32,
        velocity: Vec3, first_link: u32,
        position_change: Vec3, blend: f32,
        velocity_change: Vec3, guide_holder: u32,
        grip: Vec3, _d: u32,
        reaction: Vec3, _e: u32,
        slip: Vec3, snag_time: f32,
        travel: Vec3, lean: f32,
        sides: [Vec4; 2],
    }
    Row { first_corner: u32, corner_end: u32, first_far: u32, far_end: u32, area: f32, mass_area: f32, holder: u32 }
    Corner {
        gradient: Vec2, next_gradient: Vec2,
        neighbour: u32, spoke_hinge: u32, rim_hinge: u32, bending: f32,
    }
    Block { pairs: [f32; 8], last: [u32; 2] }
    FarEntry { pair: [u32; 2] }
    Hinge {
        vertices: [u32; 4], others: [u32; 4], other_stiffness: Vec4,
        stiffness: Vec2, rest_angle: Vec2,
        share: f32, relaxation: f32, least_cross: f32, _a: u32,
    }
    Packed { diagonal: Vec3, _a: u32, below: Vec3, _b: u32 }
    Node {
        residual: Vec4, product: Vec4,
        direction_product: Vec3, cut_share: f32,
        correction: Vec3, stirring: f32,
        momentum: Vec4, imposed_momentum: Vec4,
        first_moment: Vec4,
        grounded: Packed, stiffness: Packed, whole_factor: Packed, parts_factor: Packed,
    }
    Audit { terms: [Vec4; 10] }
    Placement { whole: Vec3, _a: u32, part: Vec3, _b: u32, rotation: Vec4 }
    Motion { start: Placement, shift: Vec3, _a: u32, turn: Vec3, _b: u32 }
    Anchor { motion: Motion, shown: Placement }
    Solid { sizes: Vec3, radius: f32, kind: u32, _a: [u32; 3] }
    Collider {
        motion: Motion, solid: Solid, friction: Vec2, softness: Vec2,
        layers: u32, mask: u32, account: u32, _a: u32,
    }
    Load { force: Vec3, vertex: u32, cloth: u32, _a: [u32; 3] }
    Request {
        ray_start: Vec3, count: u32,
        ray_direction: Vec3, first_tile: u32,
        offsets: [u32; 3], stride: u32,
        first_point: u32, _a: [u32; 3],
    }
    Answer { first: Vec3, vertex: u32, second: Vec3, cloth: u32 }
    Output { offset: Vec3, source: u32, corner: u32, handedness: f32, _a: [u32; 2] }
    Published { first_output: u32, count: u32 }
    Seat {
        corners: [u32; 3], cloth: u32, shares: Vec3, index: u32,
        offset: Vec3, _a: u32, normal: Vec3, _b: u32, tangent: Vec4,
        mesh: Published, _c: [u32; 2],
    }
    Sample { corners: [u32; 3], cloth: u32, mesh: Published, index: u32, spacing: f32 }

    SkinnedPoint { position: Vec3, point: u32, joints: [u32; 4], weights: Vec4, first_morph: u32, morph_end: u32, _a: [u32; 2] }
    MorphOffset { offset: Vec3, weight: u32 }
    Leash {
        skin: SkinnedPoint,
        front: Vec3, cloth: u32, before: Vec3, vertex: u32, after: Vec3, holder: u32, shown: Vec3, surface: u32,
        normal: Vec3, first_point: u32,
        max_distance: f32, backstop: f32, backstop_radius: f32, blend: f32,
        tether: u32, tether_length: f32, _a: [u32; 2],
    }
    Binding { corners: [u32; 3], side: f32, shares: Vec3, _a: u32, offset: Vec3, _b: u32 }
    Drive {
        motion: Motion,
        velocity: Vec3, carried_share: f32, spin: Vec3, drag: f32,
        last_velocity: Vec3, lift: f32, last_spin: Vec3, pressure: f32,
        unsewn: Vec2, _a: [u32; 2],
    }
    Jump { start: Placement, end: Placement, is_due: u32, _a: [u32; 3] }
    Inflated { vertex: u32, cloth: u32, outwards: f32 }
    Stitch { metric: Vec3, corner: u32, gradient: Vec2, next_gradient: Vec2, cloth: u32, _a: [u32; 3] }

    Law {
        membrane: Vec4, plate: u32, first_region: u32, damping: f32, hysteresis: f32,
        yield_curvature: f32, has_curves: u32, corner_memories: u32, hinge_memories: u32,
        curves: [Vec2; 32],
    }
    Trial {
        position: Vec3, span: f32, velocity: Vec3, inverse_mass: f32, shift: Vec3, energy: f32,
        force: Vec3, _a: u32, reference: Vec3, _b: u32, summed_force: Vec3, _c: u32, summed_velocity: Vec3, _d: u32,
        far_stiffness: Packed,
    }
    HalfSpring {
        direction: Vec3, other: u32, corner: u32, kind: u32, length: f32, stiffness: f32,
        knee: f32, axial: f32, lateral: f32, _a: u32,
    }
    Projection { vertices: [u32; 4], shape: Vec4, stiffness: Vec3, kind: u32, damping: f32, _a: [u32; 3] }
    Tie { place: Vec3, vertex: u32, axis: Vec3, cloth: u32, other: u32, kind: u32, course: u32, stiffness: f32 }
    Strand { cloth: u32 }
    Emitter {
        motion: Motion, origin: Vec3, spray: u32, mesh: Published, first_grain: u32, count: u32,
        lifetime: f32, speed: f32, spread: f32, size: f32, radius: f32, bounce: f32, friction: f32, seed: u32,
        mask: u32, _a: [u32; 3],
    }
    Mote { emitter: u32, index: u32 }
    Grain { position: Vec3, age: f32, velocity: Vec3, births: u32, travel: Vec3, _a: u32 }

    Surface {
        origin: Vec3, span: f32, plane: Vec4,
        turn: Vec3, first_point: u32,
        friction: Vec2, first_leaf: u32, leaf_end: u32,
        layers: u32, mask: u32, flags: u32,
        clearance: f32, radius: f32, reach: f32, modulus: f32, is_still: u32,
    }
    Point {
        start: Vec3, inverse_mass: f32,
        travel: Vec3, surface: u32,
        own_travel: Vec3, leader: u32,
        rest: Vec3, area: f32,
        sides: [Vec4; 2],
        first_star: u32, star_end: u32, lean: f32, snag_time: f32, inland: u32, mass_area: f32, is_attached: u32, _a: u32,
    }
    ShapePoint { before: Vec3, source: u32, after: Vec3, _a: u32, shown: Vec3, _b: u32 }
    Leaf { points: [u32; 3], features: u32 }
    Bound { low: [i32; 3], queued: u32, high: [i32; 3], _a: u32, end_low: [i32; 3], _b: u32, end_high: [i32; 3], _c: u32 }
    Contact {
        points: [u32; 4], weights: Vec4, next: [u32; 4],
        normal: Vec3, normal_stiffness: f32,
        impulse: Vec3, sliding_stiffness: f32,
        push: Vec3, key: u32,
        travel: Vec3, other_surface: u32,
        cloth: u32, first_side: u32, backs: u32, claim: f32,
    }
}
