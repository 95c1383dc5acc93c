//! The snapshot format. Users keep these bytes: never change a record, add a version.
//!
//! A snapshot is the magic word, the version, a series of lists, and a checksum of all that. A list
//! is a `u64` count and that many packed, little-endian records. Vertices are named by the input's
//! indices, so that a release may order its own as it likes.
//!
//! The lists: one `WorldRecord`; the `ColliderRecord`s; the `ClothRecord`s; for each cloth its
//! `ParticleRecord`s, `TiltRecord`s, and `LoadRecord`s of forces and of impulses; the `PinRecord`s;
//! and for each pin its vertices. Version 1 ends there.
//!
//! Version 2 goes on: for each collider one `ResponseRecord`, its mesh's positions and triangles, and
//! its `ColliderVertexRecord`s; then for each cloth one `FilterRecord`, and its `ContactStateRecord`s.
//!
//! Version 3 goes on: the `SkeletonRecord`s, and for each the matrices and the weights of its four
//! poses; for each collider a skin; then for each cloth one `CharacterRecord`, its `RegionRecord`s and its
//! `FollowRecord`, if any, with a skin and the leash's three lists, and its `BindingRecord`s. A skin is its
//! skeleton's slot, in a list that is empty if there is none, then its `SkinRecord`s and `MorphRecord`s.
//!
//! Version 4 goes on: one `MethodRecord`; then for each cloth one `MaterialRecord`, the points of its
//! warp, weft, shear and bend curves, its `StrainStateRecord`s, its `HingeStateRecord`s, and one `f32`,
//! the seconds for which it has been still; the
//! `ConstraintRecord`s, and for each its `ConstraintEntryRecord`s; the `EmitterRecord`s, and for each its `FreeParticleRecord`s.
//!
//! Version 5 goes on: a `u32` for each cloth, 1 if it is paused; then a list of `u64` user data for each of the cloths,
//! pins, colliders, skeletons, constraints and emitters, oldest object first; then for each cloth the
//! `LockingRecord`s of its fabric and of its regions; then for each cloth its `PinchRecord`s.
//!
//! Version 6 goes on: one `LinearSolveRecord`; an `f32` for each emitter, its particles' density; a `WorkRecord` for
//! each cloth; then for each cloth a list of the vertices that static friction holds.
//!
//! Version 7 goes on: a `PinTimingRecord` for each pin; then for each cloth one `SealRecord`, the volume in which each of
//! its closed pieces was sealed, as an `f32` in the order of their first triangles, and its `RestScaleRecord`s.
//!
//! Version 8 goes on: the `BodyRecord`s, and the `BodyPinRecord`s.

use bytemuck::{Pod, Zeroable};

use crate::error::{Error, Result};

const MAGIC: &[u8; 8] = b"TOILESNP";
const VERSION: u32 = 8;

const _: () = assert!(cfg!(target_endian = "little"), "records are written as they lie in memory");

/// A position and a quaternion.
pub(super) type PoseRecord = [f64; 7];
/// The start, target, interpolated and simulated poses of a kinematic object.
pub(super) type MotionRecord = [PoseRecord; 4];

macro_rules! records {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty),* $(,)? })*) => {$(
        $(#[$doc])*
        #[repr(C, packed)]
        #[derive(Clone, Copy, Pod, Zeroable)]
        pub(super) struct $name { $(pub $field: $type),* }
    )*};
}

records! {
    /// A solver setting that is left to the scene is 0, or -1 for the tolerance. Names are padded with zeros.
    WorldRecord {
        time: f64, lead: f64, duration: f64, substeps_done: u64, gust_offset: [f64; 3], gust_origin: [f64; 3],
        gravity: [f32; 3], air_density: f32, wind: [f32; 3], gust: f32,
        frame_time: f32, max_catch_up: f32, substeps: u32, max_iterations: u32, tolerance: f32,
        integrator: [u8; 32], preconditioner: [u8; 32],
    }
    /// Shapes are 0 plane, 1 sphere, 2 capsule, 3 box, 4 cylinder, 5 ellipsoid, 6 torus, 7 hyperboloid,
    /// 8 mesh and 9 hollow mesh. Negative friction is the fabric's.
    ColliderRecord { slot: u32, generation: u64, motion: MotionRecord, shape: u32, sizes: [f32; 4], friction: [f32; 2] }
    ClothRecord {
        fingerprint: u64,
        density: f32, stretch: [f32; 2], shear: f32, bend: [f32; 2], poisson: f32, damping: f32, thickness: f32, friction: f32,
        origin: [f32; 3], has_history: u32, converged: u32,
        iterations: u32, unconverged_steps: u32, failed_steps: u32, residual: f32,
    }
    /// Position, velocity, their changes, pin offset, reaction and slip.
    ParticleRecord { vertex: u32, vectors: [[f32; 3]; 7] }
    TiltRecord { edge: [u32; 2], tilt: f32 }
    LoadRecord { vertex: u32, vector: [f32; 3] }
    PinRecord { slot: u32, generation: u64, cloth: u32, motion: MotionRecord }
    /// A hard collider's softness is zero.
    ResponseRecord { softness: [f32; 2], layers: u32, mask: u32, reports_force: u32 }
    /// A deformed mesh's vertex: its target, where it is shown, and where the simulation has it.
    ColliderVertexRecord { vertex: u32, vectors: [[f32; 3]; 3] }
    FilterRecord { self_collision: u32, layers: u32, mask: u32 }
    ContactStateRecord { vertex: u32, displacement: [f32; 3], side_state: [[f32; 4]; 2], untangle_direction: f32, crossing_time: f32 }
    /// In this record and the next, a setting that is left out is 0.
    MethodRecord {
        newton_iterations: u32, simplified_newton: u32, warm_start: u32, step_error: f32,
        quality: [u8; 32], iteration_budget: u32, sleep: u32,
    }
    LinearSolveRecord { decomposition: u32, stopping_test: [u8; 32] }
    WorkRecord { solves: u32, multiplied_rows: [u32; 2] }
    MaterialRecord { model: [u8; 32], hysteresis: f32, yield_curvature: f32, strain_limit: f32 }
    /// Of the triangle on the left of an edge, as the edge's first vertex has it.
    StrainStateRecord { edge: [u32; 2], lagging: [[f32; 4]; 3] }
    HingeStateRecord { edge: [u32; 2], lagging: [f32; 4], crease: f32 }
    /// Kinds are 0 nail, 1 line, 2 plane, 3 orientation and 4 points. A hard one's stiffness is 0.
    ConstraintRecord { slot: u32, generation: u64, cloths: [u32; 2], motion: MotionRecord, kind: u32, axis: [f32; 3], stiffness: f32 }
    ConstraintEntryRecord { vertex: u32, other: u32, target_position: [f32; 3] }
    /// Its numbers are the lifetime, speed, spread, size, radius, bounce and friction.
    EmitterRecord { spray: [u8; 32], motion: MotionRecord, numbers: [f32; 7], count: u32, seed: u32, mask: u32 }
    /// Position, velocity and displacement.
    FreeParticleRecord { vectors: [[f32; 3]; 3], age: f32, births: u32 }
    SkeletonRecord { slot: u32, generation: u64, motion: MotionRecord }
    SkinRecord { position: [f32; 3], joints: [u32; 4], weights: [f32; 4] }
    MorphRecord { vertex: u32, target: u32, offset: [f32; 3] }
    /// A negative slack is no tether. The velocity and spin are its owner's.
    CharacterRecord { inertia: f32, tether_slack: f32, pressure: f32, age: f64, velocity: [f64; 3], spin: [f64; 3] }
    RegionRecord { region: u32, density: f32, stretch: [f32; 2], shear: f32, bend: [f32; 2], poisson: f32 }
    /// The slots of its pin, and of its collider unless it has a skin.
    FollowRecord { pin: u32, collider: u32, is_active: u32, backstop_radius: f32, backstop_in_front: u32 }
    /// An angle of 0 is none.
    LockingRecord { angle: f32, ratio: f32 }
    /// A pinched vertex, and its `pinch_support`.
    PinchRecord { vertex: u32, support: u32 }
    /// A pin that never lets go has an infinite end. The pivot is zero unless the pin is centred and holds.
    PinTimingRecord { start: f64, end: f64, is_holding: u32, is_centred: u32, pivot: [f32; 3] }
    SealRecord { is_sealed: u32, filled_at: f64 }
    RestScaleRecord { region: u32, target: [f32; 2], reached: [f32; 2] }
    /// A rigid body, by its collider's slot. The vectors are its origin, the centre of mass from there, the velocity, angular
    /// velocity and angular momentum, the changes of position, rotation and those three, the last displacement and turn,
    /// and the support. The loads are its `solid_load`, `cloth_contacts`, `balanced_fraction` and `support_speed`.
    BodyRecord {
        collider: u32, mass: f32, start_velocities: [[f32; 3]; 2], rotation: [f32; 4], vectors: [[f32; 3]; 13],
        slips: [[f32; 4]; 8], loads: [f32; 4], was_touched: u32, has_history: u32, converged: u32, still_time: f32,
    }
    /// The slots of a pin and of the body that it belongs to.
    BodyPinRecord { pin: u32, collider: u32 }
    /// The corners are the collider's input vertices.
    BindingRecord { vertex: u32, corners: [u32; 3], side: f32, barycentric: [f32; 3], offset: [f32; 3] }
}

/// FNV-1a.
pub(super) fn checksum(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

pub(super) fn padded_name<T: PartialEq>(names: &[(&str, T)], choice: &T) -> [u8; 32] {
    let name = names.iter().find(|(_, known)| known == choice).map_or("", |(name, _)| name);
    std::array::from_fn(|index| name.as_bytes().get(index).copied().unwrap_or(0))
}

pub(super) fn named<T: PartialEq + Copy>(names: &[(&str, T)], name: [u8; 32]) -> Result<T> {
    let choice = names.iter().map(|(_, choice)| *choice).find(|choice| padded_name(names, choice) == name);
    choice.ok_or_else(|| Error::invalid("snapshot", "uses a method that needs a newer Toile"))
}

pub(super) fn damaged() -> Error {
    Error::invalid("snapshot", "is damaged or cut short; restore another copy")
}

/// The default is a part of a snapshot, with no header.
#[derive(Clone, Default)]
pub(super) struct Writer(Vec<u8>);

impl Writer {
    pub fn new() -> Self {
        Self([&MAGIC[..], &VERSION.to_le_bytes()].concat())
    }

    pub fn list<T: Pod>(&mut self, records: impl IntoIterator<Item = T>) {
        let records: Vec<T> = records.into_iter().collect();
        self.0.extend((records.len() as u64).to_le_bytes());
        self.0.extend(bytemuck::cast_slice(&records));
    }

    pub fn append(&mut self, part: &Self) {
        self.0.extend(&part.0);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.0.extend(checksum(&self.0).to_le_bytes());
        self.0
    }
}

pub(super) struct Reader<'a> {
    rest: &'a [u8],
    pub version: u32,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        let Some((&version, _)) = bytes.strip_prefix(MAGIC).and_then(<[u8]>::split_first_chunk) else {
            return Err(Error::invalid(
                "snapshot",
                "is not one of Toile's; give what `read_snapshot` or `toile bake --snapshot` wrote",
            ));
        };
        let version = u32::from_le_bytes(version);
        if !(1..=VERSION).contains(&version) {
            return Err(Error::invalid("snapshot", format!("has format {version}, which needs a newer Toile")));
        }
        let (body, _) =
            bytes.split_last_chunk().filter(|(body, sum)| checksum(body).to_le_bytes() == **sum).ok_or_else(damaged)?;
        body.get(MAGIC.len() + 4..).map(|rest| Self { rest, version }).ok_or_else(damaged)
    }

    pub fn one<T: Pod>(&mut self) -> Result<T> {
        self.list()?.first().copied().ok_or_else(damaged)
    }

    pub fn list<T: Pod>(&mut self) -> Result<Vec<T>> {
        let (&count, rest) = self.rest.split_first_chunk().ok_or_else(damaged)?;
        let size = usize::try_from(u64::from_le_bytes(count)).ok().and_then(|count| count.checked_mul(size_of::<T>()));
        let (records, rest) = size.and_then(|size| rest.split_at_checked(size)).ok_or_else(damaged)?;
        self.rest = rest;
        Ok(bytemuck::pod_collect_to_vec(records))
    }
}
