//! Removes objects, with those that depend on them, and frees their ranges of the buffers.

use super::changes::Change;
use super::collider::Collider;
use super::store::Objects;
use crate::compute::{BufferId, Buffers};
use crate::error::Result;
use crate::handle::{ClothId, ColliderId, ConstraintId, EmitterId, PinId, RenderMeshId, SkeletonId, Slots};

impl Objects {
    pub fn remove_cloth(&mut self, id: ClothId, buffers: &mut Buffers) -> Result<()> {
        let cloth = self.cloths.remove(id.0)?;
        cloth.sealed_table.iter().chain([&cloth.reserved]).for_each(|allocation| buffers.release(allocation));
        self.changes.record(Change::ClothRemoved(id));
        for key in self.pins.keys_where(|pin| pin.cloth == id) {
            self.pins.remove(key)?;
        }
        for key in self.constraints.keys_where(|constraint| constraint.cloths.contains(&id)) {
            self.remove_constraint(ConstraintId(key))?;
        }
        let meshes = self.render_meshes.keys_where(|instance| instance.cloth == id);
        meshes.into_iter().try_for_each(|key| self.remove_render_mesh(RenderMeshId(key), buffers))
    }

    pub fn remove_pin(&mut self, id: PinId) -> Result<()> {
        self.changes.record(Change::Pins(self.pins.remove(id.0)?.cloth));
        Ok(())
    }

    pub fn remove_constraint(&mut self, id: ConstraintId) -> Result<()> {
        self.constraints.remove(id.0)?;
        self.changes.record(Change::Constraints);
        Ok(())
    }

    pub fn remove_render_mesh(&mut self, id: RenderMeshId, buffers: &mut Buffers) -> Result<()> {
        let instance = self.render_meshes.remove(id.0)?;
        buffers.release(&instance.allocation);
        self.changes.record_if(instance.mesh.refinement().is_some(), Change::Unrefined(instance.cloth));
        self.changes.record(Change::RenderMeshes);
        Ok(())
    }

    pub fn remove_collider(&mut self, id: ColliderId, buffers: &mut Buffers) -> Result<()> {
        let collider = self.colliders.remove(id.0)?;
        buffers.allocator_mut(BufferId::ColliderVertices).release(&collider.vertices);
        if let Some(body) = collider.body {
            buffers.release(&body.allocation);
            self.changes.record(Change::Bodies);
            self.pins
                .keys_where(|pin| pin.body == Some(id))
                .into_iter()
                .try_for_each(|key| self.remove_pin(PinId(key)))?;
        }
        self.changes.record(Change::ColliderRemoved);
        self.unfollow_removed_owners()
    }

    /// Puts a snapshot's colliders in place of the world's, and gives its bodies their tiles.
    pub fn replace_colliders(&mut self, colliders: Slots<Collider>, buffers: &mut Buffers) -> Result<()> {
        self.bodies().for_each(|placed| buffers.release(&placed.body.allocation));
        self.changes.record_if(self.has_bodies(), Change::Bodies);
        self.colliders = colliders;
        self.changes.record_if(self.has_bodies(), Change::Bodies);
        self.colliders.values_mut().flat_map(|collider| &mut collider.body).try_for_each(|body| body.allocate(buffers))
    }

    pub fn remove_skeleton(&mut self, id: SkeletonId, buffers: &mut Buffers) -> Result<()> {
        self.skeletons.remove(id.0)?;
        self.changes.record(Change::Skeletons);
        for key in self.colliders.keys_where(|collider| collider.skeleton() == Some(id)) {
            self.remove_collider(ColliderId(key), buffers)?;
        }
        self.unfollow_removed_owners()
    }

    pub fn remove_emitter(&mut self, id: EmitterId, buffers: &mut Buffers) -> Result<()> {
        let emitter = self.emitters.remove(id.0)?;
        buffers.release(&emitter.allocation);
        buffers.allocator_mut(BufferId::FreeParticles).release(&emitter.particles);
        self.changes.record(Change::Emitters);
        Ok(())
    }
}
