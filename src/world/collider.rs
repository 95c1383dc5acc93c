//! Adding, moving, changing and removing colliders.

use super::parts::World;
use crate::collision::check_capacity;
use crate::compute::BufferId;
use crate::compute::layout::NONE;
use crate::error::{Error, Result};
use crate::handle::ColliderId;
use crate::objects::{Change, Collider, ColliderDef, Friction, Guide, KinematicTarget, Shape};
use crate::output::VertexLayout;
use crate::output::copy_vertices::bind_host;
use crate::pose::Pose;

impl World {
    /// Adds a collider, which is a free rigid body if it has a [mass](ColliderDef::mass).
    pub fn add_collider(&mut self, def: &ColliderDef) -> Result<ColliderId> {
        def.check()?;
        let mut collider = self.prepare_collider(def.clone(), KinematicTarget::new(def.pose))?;
        let id = ColliderId(self.objects.colliders.insert(|| {
            collider.body.as_mut().map_or(Ok(()), |body| body.allocate(&mut self.compute.buffers))?;
            let allocator = self.compute.buffers.allocator_mut(BufferId::ColliderVertices);
            collider.vertices = allocator.allocate(collider.geometry.positions.len() as u32);
            Ok(collider)
        })?);
        self.objects.changes.record(Change::ColliderShaped(id));
        if def.mass.is_some() {
            self.objects.environment.origin.get_or_insert(def.pose.position);
            self.objects.changes.record(Change::Bodies);
        }
        Ok(id)
    }

    fn prepare_collider(&self, def: ColliderDef, motion: KinematicTarget) -> Result<Collider> {
        let collider = Collider::new(def, motion)?;
        let size = [collider.geometry.bvh_leaves.len(), collider.geometry.positions.len()];
        check_capacity(&self.objects, &self.objects.colliders, &self.compute.buffers, size).map(|()| collider)
    }

    /// Moves a collider to `pose` over the next step. Friction carries cloth along with it.
    pub fn move_collider(&mut self, collider: ColliderId, pose: Pose) -> Result<()> {
        pose.check()?;
        let collider = self.objects.colliders.get_mut(collider.0)?;
        collider.check_unskinned().map(|()| collider.motion.target = pose)
    }

    /// Removes a collider. Cloths that follow it go free, and the pins on a body are removed.
    pub fn remove_collider(&mut self, collider: ColliderId) -> Result<()> {
        self.objects.remove_collider(collider, &mut self.compute.buffers)
    }

    /// The colliders in the world, in the order in which they were added.
    pub fn colliders(&self) -> impl Iterator<Item = ColliderId> + use<> {
        self.objects.colliders.keys_oldest_first().map(ColliderId)
    }

    /// A collider's settings as they are now, at the pose that the last step showed. A body has the pose and velocity
    /// that it was added with: [`World::read_body`] reads where it is.
    pub fn collider(&self, collider: ColliderId) -> Result<ColliderDef> {
        let collider = self.objects.colliders.get(collider.0)?;
        Ok(collider.def.clone().with_pose(collider.motion.interpolated))
    }

    /// Sets [`ColliderDef::friction`].
    pub fn set_collider_friction(&mut self, collider: ColliderId, friction: Option<Friction>) -> Result<()> {
        let def = &mut self.objects.colliders.get_mut(collider.0)?.def;
        ColliderDef { friction, ..def.clone() }.check()?;
        self.objects.changes.record_if(def.friction != friction, Change::ContactSettings);
        def.friction = friction;
        Ok(())
    }

    /// Sets [`ColliderDef::layers`] and [`ColliderDef::mask`].
    pub fn set_collider_layers(&mut self, collider: ColliderId, layers: u32, mask: u32) -> Result<()> {
        let def = &mut self.objects.colliders.get_mut(collider.0)?.def;
        self.objects.changes.record_if((def.layers, def.mask) != (layers, mask), Change::ContactSettings);
        (def.layers, def.mask) = (layers, mask);
        Ok(())
    }

    /// Gives a collider another shape at once, keeping its handle, its motion and its other settings. Cloth that the
    /// new shape overlaps is led out of it. A body is refused, and so is a collider that is skinned, or that a cloth follows.
    pub fn set_collider_shape(&mut self, collider: ColliderId, shape: &Shape) -> Result<()> {
        let old = self.objects.colliders.get(collider.0)?;
        old.check_kinematic()?;
        if old.def.shape == *shape && !old.is_deforming {
            return Ok(());
        }
        let is_followed = self
            .objects
            .followers()
            .any(|(.., follower)| matches!(follower.guide, Guide::Surface(owner) if owner == collider));
        if is_followed || old.skin.is_some() {
            let cause = "has a skin or a following cloth, which names its vertices; remove it and add another instead";
            return Err(Error::invalid("collider", cause));
        }
        shape.check()?;
        let mut new = self.prepare_collider(ColliderDef { shape: shape.clone(), ..old.def.clone() }, old.motion)?;
        let allocator = self.compute.buffers.allocator_mut(BufferId::ColliderVertices);
        allocator.release(&old.vertices);
        new.vertices = allocator.allocate(new.geometry.positions.len() as u32);
        *self.objects.colliders.get_mut(collider.0)? = new;
        self.objects.changes.record(Change::ColliderShaped(collider));
        Ok(())
    }

    /// Moves a mesh collider's vertices over the next step. `positions` has one for each vertex of
    /// its input mesh, in metres and in the collider's own frame.
    pub fn deform_collider(&mut self, collider: ColliderId, positions: &[[f32; 3]]) -> Result<()> {
        self.objects.colliders.get_mut(collider.0)?.deform(positions, &mut self.objects.changes)
    }

    /// As [`World::deform_collider`], from the positions that `buffer` holds at this place in the
    /// encoder. It needs the usage `STORAGE`. A vertex that is not finite stays where it was, and is
    /// counted in [`ContactStatistics`](crate::ContactStatistics).
    pub fn deform_collider_from(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        collider: ColliderId,
        buffer: &wgpu::Buffer,
        layout: &VertexLayout,
    ) -> Result<()> {
        let Self { objects, systems, compute, stepper } = self;
        let deformed = objects.colliders.get_mut(collider.0)?;
        let count = deformed.check_unskinned().and(deformed.input_count())?;
        let (host, request) = bind_host(compute, buffer, layout, count as u64)?;
        if request.offsets[0] == NONE {
            return Err(Error::invalid("layout", "has no `position`; say where it is in each vertex"));
        }
        deformed.mark_deforming(&mut objects.changes);
        stepper.note_changes(objects, systems);
        systems.collision.upload_vertices(encoder, objects, &mut compute.buffers);
        systems.collision.import_vertices(encoder, compute, objects.colliders.get(collider.0)?, (host, request));
        Ok(())
    }
}
