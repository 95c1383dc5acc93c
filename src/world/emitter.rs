//! Adding, moving and removing emitters of free particles.

use super::parts::World;
use crate::compute::{BufferId, Counts};
use crate::error::Result;
use crate::handle::EmitterId;
use crate::mesh::Mesh;
use crate::objects::{Change, Emitter, EmitterDef, KinematicTarget};
use crate::particles::octahedra::{self, VERTICES_PER_PARTICLE};
use crate::pose::Pose;

impl World {
    /// Adds an emitter. Its particles are drawn and read as a cloth's vertices are, with [`World::particle_mesh`].
    pub fn add_emitter(&mut self, def: &EmitterDef) -> Result<EmitterId> {
        def.check()?;
        let buffers = &mut self.compute.buffers;
        let end = buffers.allocator(BufferId::FreeParticles).find(def.count) + def.count;
        buffers.check_list(BufferId::FreeParticles, end as usize, "free particles")?;
        let id = EmitterId(self.objects.emitters.insert(|| {
            let allocation = buffers.allocate(&Counts::outputs(VERTICES_PER_PARTICLE * def.count))?;
            let particles = buffers.allocator_mut(BufferId::FreeParticles).allocate(def.count);
            Ok(Emitter { def: *def, motion: KinematicTarget::new(def.pose), allocation, particles })
        })?);
        self.objects.changes.record(Change::Emitters);
        self.objects.changes.record(Change::EmitterRestarted(id));
        Ok(id)
    }

    /// Moves an emitter to `pose` over the next step. Particles in flight are left as they are.
    pub fn move_emitter(&mut self, emitter: EmitterId, pose: Pose) -> Result<()> {
        pose.check()?;
        self.objects.emitters.get_mut(emitter.0)?.motion.target = pose;
        Ok(())
    }

    /// Removes an emitter and its particles.
    pub fn remove_emitter(&mut self, emitter: EmitterId) -> Result<()> {
        self.objects.remove_emitter(emitter, &mut self.compute.buffers)
    }

    /// The emitters in the world, in the order in which they were added.
    pub fn emitters(&self) -> impl Iterator<Item = EmitterId> + use<> {
        self.objects.emitters.keys_oldest_first().map(EmitterId)
    }

    /// What an emitter's vertices are drawn with: an octahedron for each particle. Particle i has the
    /// vertices from 6i on, and lies midway between the first two. One that is not yet born has no size.
    pub fn particle_mesh(&self, emitter: EmitterId) -> Result<Mesh> {
        let EmitterDef { count, radius, .. } = self.objects.emitters.get(emitter.0)?.def;
        octahedra::mesh(count, radius)
    }
}
