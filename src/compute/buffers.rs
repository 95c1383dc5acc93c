//! The storage buffers that all of a world's objects share, and the allocation of ranges in them.

use std::ops::Range;

use bytemuck::Pod;

use super::layout::{
    self, CLUSTER_VERTICES, HINGE_WORDS, SCRATCH_FIELDS, TILE_AGGREGATES, TILE_VERTICES, VERTEX_FLOATS,
};
use crate::error::{Error, Result};
use crate::gpu::{RangeAllocator, Uploader, create_buffer, create_small_buffer};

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
    RefinedEdges "refined_edges": 1, layout::RefinedEdge, Own;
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
    ScaledCorners "scaled_corners": 1, layout::ScaledCorner, Own;
    RestScales "rest_scales": 1, [f32; 4], Own;
    CentredVertices "centred_vertices": 1, layout::CentredVertex, Own;
    PinPivots "pin_pivots": 1, [f32; 4], Own;
    SewnCorners "sewn_corners": 1, layout::SewnCorner, Own;
    Stitches "stitches": 1, layout::Stitch, Own;
    SewingSupports "sewing_supports": 1, layout::SewingSupport, Own;
    SeamWelds "seam_welds": 1, layout::SeamWeld, Own;
    OpenParticles "open_particles": TILE_VERTICES, layout::Particle, Own;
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
    TieMembers "tie_members": 1, layout::TieMember, Own;
    Components "components": 1, layout::ComponentVertex, Own;
    RopeVertices "rope_vertices": 1, layout::RopeVertex, Own;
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
    BentEdges "bent_edges": 1, layout::BentEdge, Own;
    BentTriangles "bent_triangles": 1, layout::BentTriangle, Own;
    Leaves "leaves": 1, layout::Leaf, Own;
    BvhNodes "bvh_nodes": 1, layout::BvhNode, Own;
    Contacts "contacts": 1, layout::Contact, Own;
    Counters "counters": 1, u32, Own;
    IslandParents "island_parents": 1, u32, Own;
    Bodies "bodies": 1, layout::Body, Own;
    BodyEdits "body_edits": 1, layout::BodyEdit, Own;
    BodyPins "body_pins": 1, layout::BodyPin, Own;
    BodyPoses "body_poses": 8, f32, Own;
    ReactionImpulses "reaction_impulses": layout::IMPULSE_WORDS, u32, Own;
}

impl BufferId {
    fn unit_bytes(self) -> u64 {
        BUFFERS[self as usize].3
    }

    fn label(self) -> &'static str {
        BUFFERS[self as usize].1
    }

    fn usage(self) -> wgpu::BufferUsages {
        let mut usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
        usage.set(wgpu::BufferUsages::VERTEX, self == Self::Vertices);
        usage.set(wgpu::BufferUsages::UNIFORM, matches!(self, Self::RegionModuli | Self::RegionLimits));
        usage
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
    /// The first so many of each unit.
    pub fn prefix(&self, counts: &Counts) -> Self {
        let first = |range: &Range<u32>, count: u32| range.start..range.start + count;
        Self {
            tiles: first(&self.tiles, counts.tiles),
            corners: first(&self.corners, counts.corners),
            hinges: first(&self.hinges, counts.hinges),
            outputs: first(&self.outputs, counts.outputs),
        }
    }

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
    /// Why a command could not be recorded. The GPU's state is then incomplete for good, so no later one is recorded.
    failure: Option<Error>,
}

impl Buffers {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let limits = device.limits();
        Self {
            device: device.clone(),
            uploader: Uploader::new(device, queue),
            buffers: BUFFERS
                .iter()
                .map(|&(id, ..)| create_small_buffer(device, id.label(), id.unit_bytes(), id.usage()))
                .collect(),
            list_lengths: vec![0; BUFFERS.len()],
            unit_allocators: Default::default(),
            allocators: BUFFERS.iter().map(|_| RangeAllocator::default()).collect(),
            largest_binding: largest_binding(&limits),
            max_tiles: limits.max_compute_workgroups_per_dimension,
            generation: 0,
            failure: None,
        }
    }

    /// Allocates a cloth, render mesh or emitter. The buffers grow at the next [`Buffers::reserve_allocations`].
    pub fn allocate(&mut self, counts: &Counts) -> Result<Allocation> {
        let counts = [counts.tiles, counts.corners, counts.hinges, counts.outputs];
        let ends =
            [0, 1, 2, 3].map(|unit| u64::from(self.unit_allocators[unit].find(counts[unit])) + u64::from(counts[unit]));
        check_ends(&self.device.limits(), ends)?;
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

    /// Where the last cloth's vertices end, padded to a whole tile.
    pub fn vertex_end(&self) -> u32 {
        self.unit_allocators[Unit::Tile as usize].end() * TILE_VERTICES
    }

    /// How many units of a buffer the device can bind.
    pub fn max_units(&self, id: BufferId) -> u32 {
        (self.largest_binding / id.unit_bytes()) as u32
    }

    /// Grows every buffer to hold all that has been allocated in it.
    pub fn reserve_allocations(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<()> {
        BUFFERS.iter().try_for_each(|&(id, _, unit, _)| {
            let allocator = self.unit_allocators.get(unit as usize).unwrap_or(self.allocator(id));
            self.reserve(encoder, id, allocator.end())
        })
    }

    /// As [`Buffers::reserve`], where a failure could no longer be undone, and so ends the world.
    pub fn fit(&mut self, encoder: &mut wgpu::CommandEncoder, id: BufferId, units: u32) {
        let reserved = self.reserve(encoder, id, units);
        self.keep_failure(reserved);
    }

    pub fn keep_failure(&mut self, outcome: Result<()>) {
        self.failure = self.failure.take().or(outcome.err());
    }

    /// Fails once any command has been left out.
    pub fn check(&self) -> Result<()> {
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// Grows a buffer to hold `units`, keeping what it held. If the device has no memory for that, nothing changes.
    pub fn reserve(&mut self, encoder: &mut wgpu::CommandEncoder, id: BufferId, units: u32) -> Result<()> {
        self.check()?;
        let old = self.buffer(id);
        let held = old.size() / id.unit_bytes();
        if u64::from(units) > held {
            // A little spare room, so that adding cloths one by one does not copy everything each time.
            let padded = (held + held / 8).min(self.largest_binding / id.unit_bytes());
            let new = create_buffer(&self.device, id.label(), padded.max(units.into()) * id.unit_bytes(), id.usage())?;
            encoder.copy_buffer_to_buffer(old, 0, &new, 0, old.size());
            self.buffers[id as usize] = new;
            self.generation += 1;
        }
        Ok(())
    }

    pub fn write<T: Pod>(&mut self, encoder: &mut wgpu::CommandEncoder, id: BufferId, first_unit: u32, records: &[T]) {
        let offset = u64::from(first_unit) * id.unit_bytes();
        self.write_bytes(encoder, &self.buffer(id).clone(), offset, bytemuck::cast_slice(records));
    }

    pub fn write_bytes(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::Buffer,
        offset: u64,
        bytes: &[u8],
    ) {
        self.failure = self.check().and_then(|()| self.uploader.write(encoder, target, offset, bytes)).err();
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
        self.write_bytes(encoder, &self.buffer(id).clone(), offset, bytemuck::bytes_of(value));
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
        if self.failure.is_none() {
            encoder.clear_buffer(self.buffer(id), bytes.start, Some(bytes.end - bytes.start));
        }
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

fn largest_binding(limits: &wgpu::Limits) -> u64 {
    limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(u32::MAX.into())
}

/// Refuses allocations that would end at these counts of each [`Unit`].
fn check_ends(limits: &wgpu::Limits, ends: [u64; 4]) -> Result<()> {
    let largest = largest_binding(limits);
    let fullness = BUFFERS
        .iter()
        .filter_map(|&(_, _, unit, bytes)| Some((ends.get(unit as usize)? * bytes) as f64 / largest as f64))
        .fold(ends[0] as f64 / f64::from(limits.max_compute_workgroups_per_dimension), f64::max);
    if fullness > 1.0 {
        let vertices = ends[0] * u64::from(TILE_VERTICES);
        return Err(Error::TooLarge(format!(
            "about {vertices} vertices do not fit this device, whose limits ({} MiB a storage buffer) hold about {}; \
             use a coarser mesh, or a device with higher limits",
            largest >> 20,
            (vertices as f64 / fullness) as u64,
        )));
    }
    Ok(())
}

/// Refuses a cloth that could not fit a device by itself, from the counts of its mesh before that is prepared.
pub(crate) fn check_cloth_size(limits: &wgpu::Limits, vertices: usize, triangles: usize) -> Result<()> {
    // Welding leaves at least one vertex for every two triangles.
    let welded = vertices.min(triangles / 2) as u64;
    check_ends(limits, [welded / u64::from(TILE_VERTICES), 6 * welded, 0, vertices as u64])
}
