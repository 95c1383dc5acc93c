//! The storage buffers that all of a world's objects share, and the allocation of ranges in them.

use std::ops::Range;

use bytemuck::Pod;

use super::layout::{
    self, CLUSTER_VERTICES, HINGE_WORDS, SCRATCH_FIELDS, TILE_AGGREGATES, TILE_VERTICES, VERTEX_FLOATS,
};
use crate::error::{Error, Result};
use crate::gpu::{RangeAllocator, Uploader, create_buffer};

const LIST_GROUP: u32 = 64;

/// What a buffer has an entry for. The first four are allocated to cloths in ranges.
#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Tile,
    Corner,
    Hinge,
    Output,
    /// The buffer is as long as the system that owns it asks.
    Own,
}

macro_rules! buffers {
    ($($id:ident $name:literal: $count:expr, $record:ty, $unit:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum BufferId { $($id),* }

        /// Each buffer with its name in WGSL, its unit, and its bytes for each unit.
        const BUFFERS: &[(BufferId, &str, Unit, u64)] =
            &[$((BufferId::$id, $name, Unit::$unit, $count as u64 * size_of::<$record>() as u64)),*];
    };
}

buffers! {
    Particles "particles": TILE_VERTICES, layout::Particle, Tile;
    Rows "rows": TILE_VERTICES, layout::Row, Tile;
    Scratch "scratch": TILE_VERTICES * SCRATCH_FIELDS, [f32; 4], Tile;
    Aggregates "aggregates": TILE_AGGREGATES, layout::Aggregate, Tile;
    LineSearchSums "line_search_sums": TILE_VERTICES / CLUSTER_VERTICES, layout::LineSearchSums, Tile;
    Corners "corners": 1, layout::Corner, Corner;
    Blocks "blocks": 1, layout::Block, Corner;
    Hinges "hinges": 1, layout::Hinge, Hinge;
    HingeState "hinge_state": HINGE_WORDS, f32, Hinge;
    FarEntries "far_entries": 2, layout::FarEntry, Hinge;
    Outputs "outputs": 1, layout::OutputVertex, Output;
    Vertices "vertices": VERTEX_FLOATS, f32, Output;
    Tiles "tiles": 1, layout::Tile, Own;
    Cloths "cloths": 1, layout::Cloth, Own;
    PinFrames "pin_frames": 1, layout::PinFrame, Own;
    Colliders "colliders": 1, layout::Collider, Own;
    Loads "loads": 1, layout::Load, Own;
    EmbeddedVertices "embedded_vertices": 1, layout::EmbeddedVertex, Own;
    RefinedVertices "refined_vertices": 1, layout::RefinedVertex, Own;
    RegionModuli "region_moduli": layout::MAX_REGIONS, [f32; 4], Own;
    RegionLimits "region_limits": layout::MAX_REGIONS, [f32; 4], Own;
    SkeletonPoses "skeleton_poses": 1, [f32; 4], Own;
    SkinnedPoints "skinned_points": 1, layout::SkinnedPoint, Own;
    MorphOffsets "morph_offsets": 1, layout::MorphOffset, Own;
    MotionLimits "motion_limits": 1, layout::MotionLimits, Own;
    SurfaceBindings "surface_bindings": 1, layout::SurfaceBinding, Own;
    ClothInputs "cloth_inputs": 1, layout::ClothInputs, Own;
    Teleports "teleports": 1, layout::Teleport, Own;
    PressureVertices "pressure_vertices": 1, layout::PressureVertex, Own;
    SewnCorners "sewn_corners": 1, layout::SewnCorner, Own;
    Materials "materials": 1, layout::Material, Own;
    Evaluations "evaluations": 1, layout::ForceEvaluation, Own;
    NewtonSaved "newton_saved": layout::NEWTON_FIELDS, [f32; 4], Own;
    InternalState "internal_state": 1, [f32; 4], Own;
    RestPoints "rest_points": 1, [f32; 4], Own;
    Springs "springs": 1, layout::HalfSpring, Own;
    Colours "colours": 1, u32, Own;
    XpbdConstraints "xpbd_constraints": 1, layout::XpbdConstraint, Own;
    VertexConstraints "vertex_constraints": 1, layout::ConstraintEntry, Own;
    PairConstraints "pair_constraints": 1, layout::ConstraintEntry, Own;
    ConstraintMotions "constraint_motions": 1, layout::RigidMotion, Own;
    Ropes "ropes": 1, layout::Rope, Own;
    Emitters "emitters": 1, layout::Emitter, Own;
    ParticleRefs "particle_refs": 1, layout::ParticleRef, Own;
    FreeParticles "free_particles": 1, layout::FreeParticle, Own;
    QueryRequest "request": 1, layout::QueryRequest, Own;
    ContactReports "contact_reports": 1, layout::ContactReport, Own;
    StateEdits "state_edits": 1, layout::StateEdit, Own;
    Results "results": 1, layout::QueryResult, Own;
    Surfaces "surfaces": 1, layout::Surface, Own;
    Points "points": 1, layout::Point, Own;
    PointAtomics "point_atomics": layout::POINT_ATOMIC_WORDS, u32, Own;
    IncidentLeaves "incident_leaves": 1, u32, Own;
    ColliderVertices "collider_vertices": 1, layout::ColliderVertex, Own;
    ColliderTargets "collider_targets": 1, [f32; 4], Own;
    Leaves "leaves": 1, layout::Leaf, Own;
    BvhNodes "bvh_nodes": 1, layout::BvhNode, Own;
    Contacts "contacts": 1, layout::Contact, Own;
    Counters "counters": 1, u32, Own;
    IslandParents "island_parents": 1, u32, Own;
    ReactionImpulses "reaction_impulses": layout::IMPULSE_WORDS, u32, Own;
}

impl BufferId {
    fn unit_bytes(self) -> u64 {
        BUFFERS[self as usize].3
    }

    pub fn bytes(self, units: &Range<u32>) -> Range<u64> {
        u64::from(units.start) * self.unit_bytes()..u64::from(units.end) * self.unit_bytes()
    }
}

pub(crate) struct Counts {
    pub tiles: u32,
    pub corners: u32,
    pub hinges: u32,
    pub outputs: u32,
}

impl Counts {
    /// For something that is only drawn.
    pub fn outputs(outputs: u32) -> Self {
        Self { tiles: 0, corners: 0, hinges: 0, outputs }
    }
}

#[derive(Debug)]
pub(crate) struct Allocation {
    pub tiles: Range<u32>,
    pub corners: Range<u32>,
    pub hinges: Range<u32>,
    pub outputs: Range<u32>,
}

impl Allocation {
    pub fn first_vertex(&self) -> u32 {
        self.tiles.start * TILE_VERTICES
    }

    pub fn first_aggregate(&self) -> u32 {
        self.tiles.start * TILE_AGGREGATES
    }
}

pub(crate) struct Buffers {
    device: wgpu::Device,
    pub uploader: Uploader,
    buffers: Vec<wgpu::Buffer>,
    /// By buffer: the records of the last [`Buffers::replace_list`].
    list_lengths: Vec<u32>,
    /// By [`Unit`].
    unit_allocators: [RangeAllocator; 4],
    /// By buffer, for the few of [`Unit::Own`] that objects have ranges of.
    allocators: Vec<RangeAllocator>,
    largest_binding: u64,
    max_tiles: u32,
    /// Counts the replacements of buffers, each of which outdates the bind groups.
    generation: u64,
}

impl Buffers {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let limits = device.limits();
        Self {
            device: device.clone(),
            uploader: Uploader::new(device, queue),
            buffers: BUFFERS.iter().map(|&(id, ..)| create(device, id, id.unit_bytes())).collect(),
            list_lengths: vec![0; BUFFERS.len()],
            unit_allocators: Default::default(),
            allocators: BUFFERS.iter().map(|_| RangeAllocator::default()).collect(),
            largest_binding: limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(u32::MAX.into()),
            max_tiles: limits.max_compute_workgroups_per_dimension,
            generation: 0,
        }
    }

    /// Allocates a cloth, render mesh or emitter. The buffers grow at the next [`Buffers::fit_allocations`].
    pub fn allocate(&mut self, counts: &Counts) -> Result<Allocation> {
        let counts = [counts.tiles, counts.corners, counts.hinges, counts.outputs];
        let ends =
            [0, 1, 2, 3].map(|unit| u64::from(self.unit_allocators[unit].find(counts[unit])) + u64::from(counts[unit]));
        let fullness = BUFFERS
            .iter()
            .filter_map(|&(_, _, unit, bytes)| {
                Some((ends.get(unit as usize)? * bytes) as f64 / self.largest_binding as f64)
            })
            .fold(ends[0] as f64 / f64::from(self.max_tiles), f64::max);
        if fullness > 1.0 {
            let vertices = ends[0] * u64::from(TILE_VERTICES);
            return Err(Error::TooLarge(format!(
                "about {vertices} vertices do not fit this device, whose limits ({} MiB a buffers buffer) hold about {}; \
                 use a coarser mesh, or a device with higher limits",
                self.largest_binding >> 20,
                (vertices as f64 / fullness) as u64,
            )));
        }
        let [tiles, corners, hinges, outputs] =
            [0, 1, 2, 3].map(|unit| self.unit_allocators[unit].allocate(counts[unit]));
        Ok(Allocation { tiles, corners, hinges, outputs })
    }

    pub fn release(&mut self, allocation: &Allocation) {
        for (allocator, range) in self.unit_allocators.iter_mut().zip([
            &allocation.tiles,
            &allocation.corners,
            &allocation.hinges,
            &allocation.outputs,
        ]) {
            allocator.release(range);
        }
    }

    pub fn allocator(&self, id: BufferId) -> &RangeAllocator {
        &self.allocators[id as usize]
    }

    pub fn allocator_mut(&mut self, id: BufferId) -> &mut RangeAllocator {
        &mut self.allocators[id as usize]
    }

    /// Grows a buffer to hold all ranges of its allocator.
    pub fn fit_ranges(&mut self, encoder: &mut wgpu::CommandEncoder, id: BufferId) {
        self.fit(encoder, id, self.allocator(id).end());
    }

    /// Where the last cloth's vertices end, padded to a whole tile.
    pub fn vertex_end(&self) -> u32 {
        self.unit_allocators[Unit::Tile as usize].end() * TILE_VERTICES
    }

    /// How many units of a buffer the device can bind.
    pub fn max_units(&self, id: BufferId) -> u32 {
        (self.largest_binding / id.unit_bytes()) as u32
    }

    pub fn fit_allocations(&mut self, encoder: &mut wgpu::CommandEncoder) {
        for &(id, _, unit, _) in BUFFERS.iter().filter(|entry| entry.2 != Unit::Own) {
            self.fit(encoder, id, self.unit_allocators[unit as usize].end());
        }
    }

    /// Grows a buffer to hold `units`, keeping what it held.
    pub fn fit(&mut self, encoder: &mut wgpu::CommandEncoder, id: BufferId, units: u32) {
        let old = self.buffer(id);
        let held = old.size() / id.unit_bytes();
        if u64::from(units) > held {
            // A little spare room, so that adding cloths one by one does not copy everything each time.
            let padded = (held + held / 8).min(self.largest_binding / id.unit_bytes());
            let new = create(&self.device, id, padded.max(units.into()) * id.unit_bytes());
            encoder.copy_buffer_to_buffer(old, 0, &new, 0, old.size());
            self.buffers[id as usize] = new;
            self.generation += 1;
        }
    }

    pub fn write<T: Pod>(&mut self, encoder: &mut wgpu::CommandEncoder, id: BufferId, first_unit: u32, records: &[T]) {
        let offset = u64::from(first_unit) * id.unit_bytes();
        self.uploader.write(encoder, &self.buffers[id as usize], offset, bytemuck::cast_slice(records));
    }

    /// Writes part of one unit, `offset` bytes into it.
    pub fn patch<T: Pod>(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        id: BufferId,
        unit: u32,
        offset: usize,
        value: &T,
    ) {
        let offset = u64::from(unit) * id.unit_bytes() + offset as u64;
        self.uploader.write(encoder, &self.buffers[id as usize], offset, bytemuck::bytes_of(value));
    }

    /// Writes a buffer that has no allocations from its start, growing it first.
    pub fn replace<T: Pod>(&mut self, encoder: &mut wgpu::CommandEncoder, id: BufferId, records: &[T]) {
        self.fit(encoder, id, records.len() as u32);
        self.write(encoder, id, 0, records);
    }

    /// As [`Buffers::replace`], for a kernel that gives each record a thread. The list is padded to
    /// whole workgroups with records whose every word is NONE.
    pub fn replace_list<T: Pod>(&mut self, encoder: &mut wgpu::CommandEncoder, id: BufferId, mut records: Vec<T>) {
        let mut padding = T::zeroed();
        bytemuck::bytes_of_mut(&mut padding).fill(0xff);
        records.resize(records.len().next_multiple_of(LIST_GROUP as usize), padding);
        self.list_lengths[id as usize] = records.len() as u32;
        self.replace(encoder, id, &records);
    }

    pub fn list_length(&self, id: BufferId) -> u32 {
        self.list_lengths[id as usize]
    }

    /// Refuses a list of `count` of `what`, if one dispatch or one binding cannot take it.
    pub fn check_list(&self, id: BufferId, count: usize, what: &str) -> Result<()> {
        let max = (self.max_units(id) / LIST_GROUP).min(self.max_tiles) as usize * LIST_GROUP as usize;
        if count > max {
            return Err(Error::TooLarge(format!(
                "there would be {count} {what}, but this device holds {max}; use coarser meshes"
            )));
        }
        Ok(())
    }

    pub fn clear(&self, encoder: &mut wgpu::CommandEncoder, id: BufferId, units: &Range<u32>) {
        let bytes = id.bytes(units);
        encoder.clear_buffer(self.buffer(id), bytes.start, Some(bytes.end - bytes.start));
    }

    pub fn buffer(&self, id: BufferId) -> &wgpu::Buffer {
        &self.buffers[id as usize]
    }

    /// Some units of a buffer, as a source of [`Readback::gather`](crate::gpu::Readback::gather).
    pub fn source(&self, id: BufferId, units: &Range<u32>) -> (&wgpu::Buffer, Range<u64>) {
        (self.buffer(id), id.bytes(units))
    }

    pub fn named(&self, name: &str) -> Option<&wgpu::Buffer> {
        BUFFERS.iter().find(|entry| entry.1 == name).map(|entry| self.buffer(entry.0))
    }

    pub fn generation(&self) -> u64 {
        self.generation
    }

    pub fn bytes(&self) -> u64 {
        self.buffers.iter().map(wgpu::Buffer::size).sum::<u64>() + self.uploader.bytes()
    }
}

fn create(device: &wgpu::Device, id: BufferId, size: u64) -> wgpu::Buffer {
    let mut usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
    usage.set(wgpu::BufferUsages::VERTEX, id == BufferId::Vertices);
    usage.set(wgpu::BufferUsages::UNIFORM, matches!(id, BufferId::RegionModuli | BufferId::RegionLimits));
    create_buffer(device, &format!("toile {}", BUFFERS[id as usize].1), size, usage)
}
