//! What contact reports.

use super::parts::World;
use crate::collision::{ContactPoint, ContactStatistics, Wrench};
use crate::error::{Error, Result};
use crate::gpu::Readback;
use crate::handle::{ClothId, ColliderId};
use crate::output::cloth_state;

impl World {
    /// Reads back how contact is going.
    pub fn read_contact_statistics(&mut self, encoder: &mut wgpu::CommandEncoder) -> Readback<ContactStatistics> {
        self.systems.collision.read_statistics(encoder, &mut self.compute)
    }

    /// Reads back the places where cloth pressed on something in the last substep, each once, in an order that repeats
    /// from run to run. Comparing the pairs of handles between frames gives touch events.
    ///
    /// A sleeping cloth reports none, so [wake](World::wake) one that must. The list is also empty from when a cloth or
    /// collider is added, removed, teleported or given other contact settings until the next substep.
    pub fn read_contacts(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<Readback<Vec<ContactPoint>>> {
        self.upload(encoder)?;
        self.systems.collision.read_contacts(encoder, &mut self.compute)
    }

    /// Reads back the input's vertices whose triangles were part of a [crossing](ContactStatistics::crossings) in the
    /// cloth's last substep, in ascending order.
    pub fn read_crossed_vertices(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        cloth: ClothId,
    ) -> Result<Readback<Vec<u32>>> {
        self.upload(encoder)?;
        Ok(cloth_state::read_crossed_vertices(encoder, &self.compute, self.objects.cloths.get(cloth.0)?))
    }

    /// Reads back the force and torque on a collider that was added with
    /// [`reports_force`](crate::ColliderDef::reports_force). They are means over the substeps of the
    /// last step that had any, and zero before the first.
    pub fn read_collider_force(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        collider: ColliderId,
    ) -> Result<Readback<Wrench>> {
        if !self.objects.colliders.get(collider.0)?.def.reports_force {
            return Err(Error::invalid("collider", "does not measure its force; add it with `reports_force` set"));
        }
        Ok(self.systems.collision.read_reaction(encoder, &self.compute, collider))
    }
}
