//! Keeps the contact kernels' tables in step with the world's cloths and colliders.

use super::World;
use super::cloth::Cloth;
use super::collider::Collider;
use super::core::Core;
use super::deform::Deformation;
use super::handle::Slots;
use crate::contact::{Piece, Room, Tree, check_room};
use crate::error::Result;
use crate::gpu::{RangeAllocator, Readback};
use crate::compute::layout::{
    COUNT_CONTACTS, COUNT_CROSSINGS, COUNT_FORCED_STEPS, COUNT_IGNORED_VERTICES, COUNT_MAX_CONTACTS,
    COUNT_OVERFLOWED_STEPS, COUNT_SLEEPERS, COUNT_WHEN_AWAKE, COUNTER_COUNT, SURFACE_ANALYTIC, SURFACE_CLOSED,
    SURFACE_PROXY, SURFACE_HAS_PROXY, SURFACE_PLANE, SURFACE_REFINED, SURFACE_SELF_COLLIDES, SURFACE_SOFT, Surface,
    TILE_VERTICES,
};
use crate::solve::{ActivePasses, BufferId};
use crate::{ClothDef, Shape};

/// Thinner cloth is kept this far from itself all the same, in metres.
const LEAST_THICKNESS: f32 = 2e-4;

/// How contact is going, over the whole world. Steps are counted from its start or the last reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ContactStatistics {
    /// Of the cloths that were awake in the last substep that had any. Vertices that lie on an analytic shape are not among them.
    pub contacts: u32,
    /// How many contacts there is room for. It grows by itself.
    pub capacity: u32,
    /// Substeps with more contacts than room. Nothing crossed in them, but they had no friction
    /// or thickness.
    pub overflowed_steps: u32,
    /// Edges that were through a face when the last substep began, once for each of their own faces.
    pub crossings: u32,
    /// Substeps in which pins or colliders left cloth no way to keep clear.
    pub forced_steps: u32,
    /// Vertices in a host's buffer that were no numbers, or out of reach, and were left where they were.
    pub ignored_vertices: u32,
}

pub(super) struct Contacts {
    /// None while it is outdated, or not needed.
    pub tree: Option<Tree>,
    pub room: Room,
    pub cores: Vec<Core>,
    /// Of the colliders' shape points.
    pub shape_arena: RangeAllocator,
    /// Any point may be inside a mesh, until a substep has looked.
    pub needs_inside_test: bool,
    pub counts_outdated: bool,
    /// The ledger holds a substep's counts.
    has_run: bool,
}

impl Contacts {
    pub fn new(device: &wgpu::Device) -> Self {
        Self {
            tree: None,
            room: Room::new(device),
            cores: Vec::new(),
            shape_arena: RangeAllocator::default(),
            needs_inside_test: true,
            counts_outdated: false,
            has_run: false,
        }
    }

    /// A mesh that deforms loses its core.
    pub fn bring_to_life(&mut self, deformation: &mut Deformation) {
        if !std::mem::replace(&mut deformation.is_live, true) && !self.cores.is_empty() {
            self.tree = None;
        }
    }
}

impl World {
    /// Reads back how contact is going.
    pub fn read_contact_statistics(&mut self, encoder: &mut wgpu::CommandEncoder) -> Readback<ContactStatistics> {
        self.flush_counts(encoder);
        let (capacity, cloths) = (self.contacts.room.capacity(), self.schedule.cloth_count.max(1));
        let bytes = BufferId::Counters.bytes(&(0..COUNTER_COUNT));
        Readback::record(&self.device, encoder, self.buffers.buffer(BufferId::Counters), bytes, move |counts: Vec<u32>| {
            let first = if counts[COUNT_SLEEPERS as usize] >= cloths { COUNT_WHEN_AWAKE } else { 0 };
            ContactStatistics {
                contacts: counts[(first + COUNT_CONTACTS) as usize],
                capacity,
                overflowed_steps: counts[COUNT_OVERFLOWED_STEPS as usize],
                crossings: counts[(first + COUNT_CROSSINGS) as usize],
                forced_steps: counts[COUNT_FORCED_STEPS as usize],
                ignored_vertices: counts[COUNT_IGNORED_VERTICES as usize],
            }
        })
    }

    /// Refuses the world's cloths with these colliders, and one more surface of so many triangles
    /// and vertices, if they would not fit.
    pub(super) fn check_contact_room(&self, colliders: &Slots<Collider>, added: [usize; 2]) -> Result<()> {
        let cloths = self.cloths.iter().map(|(_, cloth)| cloth.mesh.leaf_count());
        let with_core = 1 + self.refined_cloths().take(1).count();
        let geometries = colliders.iter().flat_map(|(_, collider)| std::iter::repeat_n(&collider.geometry, with_core));
        let triangles =
            cloths.chain(geometries.clone().map(|geometry| geometry.bvh_leaves.len())).chain([with_core * added[0]]);
        let [cloth_points, points] = self.point_counts().map(|count| count as usize);
        let points = points.max(cloth_points + geometries.map(|geometry| geometry.positions.len()).sum::<usize>());
        check_room(&self.buffers, triangles.map(Piece::most_leaves).sum(), points + with_core * added[1])
    }

    fn point_counts(&self) -> [u32; 2] {
        let cloth_points = self.buffers.tile_end() * TILE_VERTICES;
        [cloth_points, cloth_points + self.contacts.shape_arena.end()]
    }

    /// A lone cloth with no self-collision, on hard planes alone, runs none of the contact kernels.
    pub(super) fn needs(&self) -> ActivePasses {
        let cloths = self.cloths.iter().map(|(_, cloth)| &cloth.def);
        let colliders = self.colliders.iter().map(|(_, collider)| &collider.def);
        let mut cloths_meet = ClothDef::any_meet(cloths.clone());
        let cushions = colliders.clone().any(|def| def.softness.is_some());
        let weighing = colliders.clone().any(|def| def.reports_force);
        let has_edges = colliders.clone().any(|def| def.shape != Shape::Plane);
        // Ties are contacts between cloths.
        cloths_meet |= self.constraints.iter().any(|(_, constraint)| constraint.joins_vertices());
        let self_contact = cloths.clone().any(|def| def.self_collision);
        let cloth = cloths.count() > 0;
        let has_meshes = colliders.clone().any(|def| matches!(def.shape, Shape::Mesh(_)));
        let contact = (cloth && (cloths_meet || self_contact || has_edges || cushions || weighing))
            || (has_meshes && self.emitters.iter().next().is_some());
        ActivePasses { cloth, contact, self_contact, islands: cloths_meet, cushions, weighing, ..ActivePasses::default() }
    }

    pub(super) fn flush_counts(&mut self, encoder: &mut wgpu::CommandEncoder) {
        self.buffers.fit(encoder, BufferId::Counters, COUNTER_COUNT + 1);
        if std::mem::take(&mut self.contacts.counts_outdated) {
            self.buffers.clear(encoder, BufferId::Counters, &(0..COUNTER_COUNT));
        }
    }

    /// In a frame that runs no contact kernel.
    pub(super) fn forget_last_contacts(&mut self, encoder: &mut wgpu::CommandEncoder) {
        self.flush_counts(encoder);
        if std::mem::take(&mut self.contacts.has_run) {
            self.buffers.clear(encoder, BufferId::Counters, &(0..COUNT_MAX_CONTACTS));
        }
    }

    /// Once a frame, after the colliders' tracks have moved on.
    pub(super) fn flush_contact(&mut self, encoder: &mut wgpu::CommandEncoder) {
        self.flush_counts(encoder);
        self.contacts.has_run = true;
        let tree = self.contacts.tree.take().unwrap_or_else(|| self.build_tree(encoder));
        let cloth_count = self.schedule.cloth_count;
        let cloths = self.cloths.slots().map(|cloth| cloth.map_or_else(Surface::default, Cloth::surface));
        let colliders = self.colliders.iter().map(|(_, collider)| collider.surface(tree.sizes.cloth_points));
        let mut surfaces: Vec<_> = cloths.chain(colliders).collect();
        self.refined_cloths().for_each(|cloth| surfaces[cloth.0.slot as usize].flags |= SURFACE_REFINED);
        for (core, index, _) in self.cores() {
            let owner = &mut surfaces[(cloth_count + index) as usize];
            owner.flags |= SURFACE_HAS_PROXY;
            let (first_point, radius) = (tree.sizes.cloth_points + core.collider_vertices.start, core.radius);
            let surface = Surface { flags: SURFACE_PROXY, first_point, radius, reach: radius, ..*owner };
            surfaces.push(surface);
        }
        for (surface, leaves) in surfaces.iter_mut().zip(&tree.leaf_ranges) {
            (surface.first_leaf, surface.leaf_end) = (leaves.start, leaves.end);
        }
        self.buffers.replace(encoder, BufferId::Surfaces, &surfaces);
        self.buffers.fit(encoder, BufferId::IslandParents, cloth_count);
        self.contacts.room.fit(encoder, &mut self.buffers, self.solver.contact_capacity, tree.sizes.cloth_points);
        self.schedule.tree = tree.sizes;
        self.contacts.tree = Some(tree);
    }

    fn build_tree(&mut self, encoder: &mut wgpu::CommandEncoder) -> Tree {
        let counts = self.point_counts();
        let cloths = self.cloths.iter().map(|(key, cloth)| Piece {
            surface: key.slot,
            first_point: cloth.at.first_vertex(),
            positions: &cloth.mesh.rest().positions,
            areas: &cloth.mesh.rest().vertex_areas,
            mass_areas: &cloth.mass_areas,
            inward_neighbour: cloth.mesh.inward_neighbours(),
            bvh_leaves: cloth.mesh.bvh_leaves(),
        });
        let geometries = self.colliders.iter().map(|(_, collider)| (&collider.geometry, &collider.collider_vertices));
        let geometries = geometries.chain(self.contacts.cores.iter().map(|core| (&core.geometry, &core.collider_vertices)));
        let colliders =
            (self.schedule.cloth_count..).zip(geometries).map(|(surface, (geometry, collider_vertices))| Piece {
                surface,
                first_point: counts[0] + collider_vertices.start,
                positions: &geometry.positions,
                areas: &[],
                mass_areas: &[],
                inward_neighbour: &[],
                bvh_leaves: &geometry.bvh_leaves,
            });
        self.contacts.needs_inside_test = true;
        Tree::build(encoder, &mut self.buffers, cloths.chain(colliders), counts)
    }
}

impl Cloth {
    fn surface(&self) -> Surface {
        let fabric = &self.def.fabric;
        let thickness = fabric.thickness.max(LEAST_THICKNESS);
        Surface {
            friction: [fabric.friction; 2],
            layers: self.def.layers,
            mask: self.def.mask,
            flags: if self.def.self_collision { SURFACE_SELF_COLLIDES } else { 0 },
            first_point: self.at.first_vertex(),
            clearance: thickness / 2.0,
            reach: (0.75 * thickness).max(0.1 * self.scale.spacing),
            modulus: self
                .region_fabrics
                .values()
                .chain([fabric])
                .flat_map(crate::Fabric::membrane_moduli)
                .fold(0.0, f32::max)
                * self.mesh.rest().mass_spring.as_ref().map_or(1.0, |mass_spring| mass_spring.effective_width),
            ..Surface::default()
        }
    }
}

impl Collider {
    fn surface(&self, cloth_points: u32) -> Surface {
        let record = self.record();
        let kind = match &self.def.shape {
            Shape::Mesh(_) if self.is_closed => SURFACE_CLOSED,
            Shape::Mesh(_) => 0,
            Shape::Plane => SURFACE_PLANE,
            _ => SURFACE_ANALYTIC,
        };
        Surface {
            origin: record.motion.start.whole,
            friction: record.friction,
            layers: record.layers,
            mask: record.mask,
            flags: kind | if self.def.softness.is_some() { SURFACE_SOFT } else { 0 },
            first_point: cloth_points + self.collider_vertices.start,
            radius: record.solid.radius,
            reach: record.solid.radius,
            is_still: (!self.moves()).into(),
            ..Surface::default()
        }
    }
}
