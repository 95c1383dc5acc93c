//! The Rust twins of the records in `shaders/shared/types.wgsl`, where their fields are explained.
//! Fields that start with an underscore are WGSL's padding. A test compares the layouts through naga.

use bytemuck::{Pod, Zeroable};

pub(crate) const TILE_VERTICES: u32 = 128;
pub(crate) const CLUSTER_VERTICES: u32 = 16;
/// Room for a tile's clusters and its share of all the levels above them.
pub(crate) const TILE_NODES: u32 = 12;
pub(crate) const WORK_FIELDS: u32 = 16;
pub(crate) const BEND_SIZE: u32 = 4;
pub(crate) const BEND_TILT: u32 = 2;
pub(crate) const VERTEX_FLOATS: u32 = 11;
pub(crate) const TILE_ANSWERS: u32 = 8;
pub(crate) const NONE: u32 = u32::MAX;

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
        progress: Vec2, index: u32, first_order: u32,
        collider_count: u32, max_iterations: u32, tolerance: f32, lead: f32,
        gust_origin: Vec3, _a: u32,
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
    }
    ClothState {
        origin: Vec3, phase: u32,
        origin_shift: Vec3, iterations: u32,
        carried_velocity: Vec3, alpha: f32,
        drift_correction: Vec3, beta: f32,
        spin_correction: Vec3, last_change_norm: f32,
        centre: Vec3, mass: f32,
        residual_norm: f32, solution_norm: f32, converged: u32, held: u32,
        total_iterations: u32, unconverged_steps: u32, relative_residual: f32, failed_steps: u32,
    }
    Cloth { setup: ClothSetup, state: ClothState }
    Particle {
        position: Vec3, holder: u32,
        velocity: Vec3, _a: u32,
        position_change: Vec3, _b: u32,
        velocity_change: Vec3, _c: u32,
        grip: Vec3, _d: u32,
        reaction: Vec3, _e: u32,
        slip: Vec3, _f: u32,
    }
    Row { first_corner: u32, corner_end: u32, first_far: u32, far_end: u32, area: f32, holder: u32 }
    Corner {
        gradient: Vec2, next_gradient: Vec2,
        neighbour: u32, spoke_hinge: u32, rim_hinge: u32, bending: f32,
    }
    Block { entries: [f32; 9], column: u32 }
    FarEntry { column: u32, bending: f32 }
    Hinge {
        vertices: [u32; 4], others: [u32; 4], other_stiffness: Vec4,
        stiffness: Vec2, rest_angle: Vec2,
        share: f32, relaxation: f32, least_cross: f32, _a: u32,
    }
    Packed { diagonal: Vec3, _a: u32, below: Vec3, _b: u32 }
    Node {
        residual: Vec4, product: Vec4,
        direction_product: Vec3, cut_share: f32,
        correction: Vec3, _a: u32,
        momentum: Vec4, imposed_momentum: Vec4,
        first_moment: Vec4,
        grounded: Packed, stiffness: Packed, whole_factor: Packed, parts_factor: Packed,
    }
    Audit { terms: [Vec4; 8] }
    Placement { whole: Vec3, _a: u32, part: Vec3, _b: u32, rotation: Vec4 }
    Motion { start: Placement, shift: Vec3, _a: u32, turn: Vec3, _b: u32 }
    Anchor { motion: Motion, shown: Placement }
    Collider { motion: Motion, half_size: Vec3, radius: f32, friction: Vec2, is_plane: u32, _a: u32 }
    Load { force: Vec3, vertex: u32, cloth: u32, _a: [u32; 3] }
    Request {
        ray_start: Vec3, count: u32,
        ray_direction: Vec3, first_tile: u32,
        offsets: [u32; 3], stride: u32,
        cloth: u32, _a: [u32; 3],
    }
    Answer { first: Vec3, vertex: u32, second: Vec3, cloth: u32 }
    Output { offset: Vec3, source: u32, corner: u32, handedness: f32, _a: [u32; 2] }
}
