//! Keeps the buffers of the collision kernels in step with the world's cloths and colliders.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::bvh::{Bvh, BvhInput};
use super::collider_vertices;
use super::contact_buffer::ContactBuffer;
use super::contact_points::{ContactPoint, LastSubstep};
use super::counters::{ContactStatistics, Counters};
use super::inset_proxy::InsetProxies;
use super::level_of_detail::{are_same, simplified_colliders};
use super::reaction::{Reactions, Wrench};
use super::surfaces::{collider_records, surfaces};
use crate::compute::layout::{COUNTER_COUNT, QueryRequest, SubstepUniforms};
use crate::compute::{BufferId, Buffers, BvhSizes, Compute, KernelId};
use crate::error::Result;
use crate::gpu::Readback;
use crate::handle::ColliderId;
use crate::mesh::Simplified;
use crate::objects::{Collider, Objects};
use crate::tuning::step::MAX_FRAMES_AHEAD;

pub(crate) struct Collision {
    /// None while it is stale, or not needed.
    bvh: Option<Bvh>,
    contact_buffer: ContactBuffer,
    counters: Counters,
    proxies: InsetProxies,
    reactions: Reactions,
    /// The colliders whose rest vertices the GPU lacks.
    unshaped: BTreeSet<ColliderId>,
    /// Any vertex may be inside a closed mesh, until a substep has tested them all.
    needs_inside_test: bool,
    /// None once the contacts on the GPU no longer describe the world.
    last_substep: Option<LastSubstep>,
}

impl Collision {
    pub fn new() -> Self {
        Self {
            bvh: None,
            contact_buffer: ContactBuffer::default(),
            counters: Counters::default(),
            proxies: InsetProxies::default(),
            reactions: Reactions::default(),
            unshaped: BTreeSet::new(),
            needs_inside_test: true,
            last_substep: None,
        }
    }

    pub fn invalidate_bvh(&mut self) {
        (self.bvh, self.last_substep) = (None, None);
    }

    /// Proxies are rebuilt with the BVH.
    pub fn invalidate_proxies(&mut self) {
        if self.has_proxies() {
            self.invalidate_bvh();
        }
    }

    pub fn invalidate_shape(&mut self, collider: ColliderId) {
        self.unshaped.insert(collider);
        self.invalidate_bvh();
    }

    /// For when cloth or a collider has moved other than by a substep.
    pub fn invalidate_contacts(&mut self) {
        (self.needs_inside_test, self.last_substep) = (true, None);
    }

    /// Zeroes the running totals and the reaction forces.
    pub fn reset(&mut self) {
        self.counters.reset();
        self.reactions = Reactions::default();
    }

    /// Allocates and uploads the colliders that have just replaced the world's.
    pub fn replace_colliders(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &mut Objects,
        buffers: &mut Buffers,
    ) {
        (self.proxies, self.reactions, *buffers.allocator_mut(BufferId::ColliderVertices)) = Default::default();
        self.invalidate_bvh();
        for (key, collider) in objects.colliders.iter_mut() {
            let count = collider.geometry.positions.len() as u32;
            collider.vertices = buffers.allocator_mut(BufferId::ColliderVertices).allocate(count);
            self.unshaped.insert(ColliderId(key));
        }
        self.upload_vertices(encoder, objects, buffers);
    }

    pub fn has_proxies(&self) -> bool {
        !self.proxies.all().is_empty()
    }

    /// As of the last [`Collision::upload_bvh`].
    pub fn has_simplified_colliders(&self) -> bool {
        self.bvh.iter().flat_map(|bvh| &bvh.simplified).any(Option::is_some)
    }

    /// The colliders and their proxies.
    pub fn collider_count(&self, objects: &Objects) -> u32 {
        (objects.colliders.values().count() + self.proxies.all().len()) as u32
    }

    /// Uploads new colliders' rest vertices, and the host's latest targets for deforming ones.
    pub fn upload_vertices(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &mut Objects,
        buffers: &mut Buffers,
    ) {
        collider_vertices::fit(encoder, buffers);
        for collider in std::mem::take(&mut self.unshaped).into_iter().flat_map(|id| objects.colliders.get(id.0)) {
            collider_vertices::write_at_rest(encoder, buffers, &collider.geometry, &collider.vertices);
        }
        for collider in objects.colliders.values_mut() {
            if let Some(targets) = collider.vertex_targets.take() {
                buffers.write(encoder, BufferId::ColliderTargets, collider.vertices.start, &targets);
            }
        }
    }

    /// Takes a deforming collider's targets from a host's buffer, after [`Collision::upload_vertices`].
    pub fn import_vertices(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        compute: &mut Compute,
        collider: &Collider,
        (host, request): (wgpu::BufferBinding<'_>, QueryRequest),
    ) {
        self.counters.prepare(encoder, &mut compute.buffers);
        let request =
            QueryRequest { count: collider.vertices.len() as u32, first_point: collider.vertices.start, ..request };
        compute.run_with_host(encoder, KernelId::ImportVertices, request, host);
    }

    /// Uploads the colliders' motion over a frame, whose substeps end `frames_ahead` past it.
    pub fn upload_colliders(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        compute: &mut Compute,
        frames_ahead: Option<f64>,
    ) {
        if self.bvh.is_none() {
            self.proxies.rebuild(encoder, objects, &mut compute.buffers);
        }
        compute.buffers.replace(encoder, BufferId::Colliders, &collider_records(objects, &self.proxies));
        if objects.colliders.values().any(|collider| collider.is_deforming) {
            let frames_ahead = frames_ahead.map_or(-1.0, |ahead| ahead.clamp(0.0, MAX_FRAMES_AHEAD) as f32);
            compute.dispatcher.grid.items = compute.buffers.allocator(BufferId::ColliderVertices).end();
            compute.run(encoder, &[KernelId::DeformCollider], SubstepUniforms { frames_ahead, ..Default::default() });
        }
    }

    /// In a frame that runs no collision kernel, in place of [`Collision::upload_surfaces`].
    pub fn skip_frame(&mut self, encoder: &mut wgpu::CommandEncoder, buffers: &mut Buffers) {
        self.counters.begin_frame(encoder, buffers, false);
    }

    /// Uploads the BVH if it is stale, and makes room for contacts. `contact_capacity` is the user's.
    pub fn upload_bvh(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        compute: &mut Compute,
        contact_capacity: Option<u32>,
        body_pins: u32,
    ) -> Result<()> {
        let simplified = simplified_colliders(objects);
        let current = self.bvh.take().filter(|bvh| are_same(&bvh.simplified, &simplified));
        let bvh = current.map_or_else(|| self.build_bvh(encoder, objects, compute, simplified), Ok)?;
        compute.dispatcher.grid.bvh = self.bvh.insert(bvh).sizes;
        self.contact_buffer.fit(
            encoder,
            &mut compute.buffers,
            contact_capacity,
            compute.dispatcher.grid.bvh.cloth_points
                + objects.bodies().map(|body| body.collider.vertices.len() as u32).sum::<u32>(),
            objects.vertex_pairs().count() as u32 + body_pins,
            objects.has_bodies(),
        )
    }

    /// Uploads this frame's surfaces, after [`Collision::upload_bvh`].
    pub fn upload_surfaces(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        compute: &mut Compute,
        bvh_origin: [f32; 3],
    ) {
        self.counters.begin_frame(encoder, &mut compute.buffers, true);
        let Some(bvh) = &mut self.bvh else { return };
        let mut surfaces = surfaces(objects, &self.proxies, bvh);
        let of_colliders = &mut surfaces[compute.cloth_count() as usize..];
        bvh.static_colliders.flag_fitted(&collider_records(objects, &self.proxies), of_colliders, bvh_origin);
        compute.buffers.replace(encoder, BufferId::Surfaces, &surfaces);
        compute.buffers.fit(encoder, BufferId::IslandParents, compute.cloth_count());
    }

    fn build_bvh(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        compute: &mut Compute,
        simplified: Vec<Option<Arc<Simplified>>>,
    ) -> Result<Bvh> {
        self.proxies.rebuild(encoder, objects, &mut compute.buffers);
        let cloth_points = compute.buffers.vertex_end();
        let points = cloth_points + compute.buffers.allocator(BufferId::ColliderVertices).end();
        let cloths = objects.cloths.iter().map(|(key, cloth)| BvhInput {
            surface: key.slot,
            first_point: cloth.allocation.first_vertex(),
            positions: &cloth.mesh.rest().positions,
            areas: &cloth.mesh.rest().vertex_areas,
            mass_areas: &cloth.mass_areas,
            inward_neighbours: cloth.mesh.inward_neighbours(),
            bvh_leaves: cloth.mesh.bvh_leaves(),
            simplified_leaves: &[],
        });
        let geometries = objects.colliders.values().map(|collider| (&collider.geometry, &collider.vertices));
        let geometries = geometries.chain(self.proxies.all().iter().map(|proxy| (&proxy.geometry, &proxy.vertices)));
        let first_collider = compute.cloth_count();
        let colliders = (first_collider..).zip(geometries).map(|(surface, (geometry, vertices))| BvhInput {
            surface,
            first_point: cloth_points + vertices.start,
            positions: &geometry.positions,
            areas: &[],
            mass_areas: &[],
            inward_neighbours: &[],
            bvh_leaves: &geometry.bvh_leaves,
            simplified_leaves: match simplified.get((surface - first_collider) as usize) {
                Some(Some(copy)) => &copy.bvh_leaves,
                _ => &[],
            },
        });
        self.needs_inside_test = true;
        let bvh = Bvh::build(encoder, &mut compute.buffers, cloths.chain(colliders), [cloth_points, points])?;
        // CCD queues the leaves of bodies too.
        let queued_leaves = if objects.has_bodies() { bvh.sizes.leaves } else { bvh.sizes.cloth_leaves };
        compute.buffers.reserve(encoder, BufferId::Counters, COUNTER_COUNT + queued_leaves + cloth_points)?;
        Ok(Bvh { simplified, ..bvh })
    }

    /// `uniforms` with the sizes of the BVH and of the contact buffer.
    pub fn with_sizes(&self, uniforms: SubstepUniforms, compute: &Compute) -> SubstepUniforms {
        let BvhSizes { cloth_points, points: point_count, cloth_leaves, leaves: leaf_count } =
            compute.dispatcher.grid.bvh;
        let reserved_contacts = self.contact_buffer.reserved();
        let contact_capacity = reserved_contacts + self.contact_buffer.capacity();
        SubstepUniforms {
            contact_capacity,
            reserved_contacts,
            cloth_points,
            point_count,
            cloth_leaves,
            leaf_count,
            ..uniforms
        }
    }

    /// Whether the next substep must test every vertex for being inside a closed mesh.
    pub fn take_inside_test(&mut self) -> bool {
        std::mem::take(&mut self.needs_inside_test)
    }

    pub fn begin_reactions(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        buffers: &mut Buffers,
        seconds: f64,
    ) {
        self.reactions = Reactions::begin(encoder, objects, buffers, seconds);
    }

    /// After a frame's substeps, the last of which had the uniforms `last`.
    pub fn end_frame(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        compute: &Compute,
        last: SubstepUniforms,
    ) {
        if last.contact_capacity != 0 {
            self.contact_buffer.request_peak(encoder, compute);
            if let Some(bvh) = &mut self.bvh {
                bvh.static_colliders.mark_fitted();
            }
        }
        let proxy_owners = self.proxies.with_owners(objects).map(|(_, index, _)| index);
        self.last_substep = Some(LastSubstep::new(last, objects, proxy_owners));
    }

    pub fn read_statistics(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        compute: &mut Compute,
    ) -> Readback<ContactStatistics> {
        self.counters.read(encoder, compute, self.contact_buffer.capacity())
    }

    pub fn read_reaction(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        compute: &Compute,
        collider: ColliderId,
    ) -> Readback<Wrench> {
        self.reactions.read(encoder, compute, collider)
    }

    pub fn read_contacts(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        compute: &mut Compute,
    ) -> Result<Readback<Vec<ContactPoint>>> {
        match &self.last_substep {
            Some(last) => last.read(encoder, compute),
            None => Ok(compute.read(encoder, BufferId::ContactReports, &(0..0), |_: Vec<u32>| Vec::new())),
        }
    }
}
