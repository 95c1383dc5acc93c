//! A cloth's motion: forces on it, its positions, velocities and strain, sleep and pausing.

use super::parts::World;
use crate::compute::BufferId;
use crate::error::{Error, Result, check_vector};
use crate::forces::weight_relief;
use crate::gpu::Readback;
use crate::handle::ClothId;
use crate::objects::Change;
use crate::output::{Strain, cloth_state};
use crate::solver::decomposition;
use crate::solver::overwrite_state::NewState;
use glam::Vec3;

impl World {
    /// Pushes on one of the input's vertices with a force in newtons, during the next step.
    /// Call it before each step for a lasting force. Forces add up; a pinned vertex ignores them.
    pub fn apply_force(&mut self, cloth: ClothId, vertex: u32, force: [f32; 3]) -> Result<()> {
        check_vector("force", force, 1e6, "N")?;
        let cloth = self.objects.cloths.get_mut(cloth.0)?;
        if let Some(vertex) = cloth.mesh.simulated_index("vertex", vertex)? {
            *cloth.loads.forces.entry(vertex).or_default() += Vec3::from(force);
        }
        Ok(())
    }

    /// Gives one of the input's vertices an impulse in N·s, spread over the next step.
    pub fn apply_impulse(&mut self, cloth: ClothId, vertex: u32, impulse: [f32; 3]) -> Result<()> {
        check_vector("impulse", impulse, 1e4, "N·s")?;
        let cloth = self.objects.cloths.get_mut(cloth.0)?;
        if let Some(vertex) = cloth.mesh.simulated_index("vertex", vertex)? {
            *cloth.loads.impulses.entry(vertex).or_default() += Vec3::from(impulse);
        }
        Ok(())
    }

    /// Reads back the velocities at the end of the last substep, in m/s and in the input's order.
    pub fn read_velocities(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        cloth: ClothId,
    ) -> Result<Readback<Vec<[f32; 3]>>> {
        self.upload(encoder)?;
        Ok(cloth_state::read_velocities(encoder, &self.compute, self.objects.cloths.get(cloth.0)?))
    }

    /// Reads back the strain of each of [`ClothMesh::triangles`](crate::ClothMesh::triangles), at the end of the last
    /// substep. A rope or jelly has none, and is refused.
    pub fn read_strains(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        cloth: ClothId,
    ) -> Result<Readback<Vec<Strain>>> {
        self.upload(encoder)?;
        cloth_state::read_strains(encoder, &self.compute, self.objects.cloths.get(cloth.0)?)
    }

    /// Reads back, for each of the input's vertices, the component that the last substep solved it in. Vertices of one
    /// component have the same number, even in different cloths. A vertex that was fully constrained or asleep has none.
    /// It is refused unless [`Solver::decomposition`](crate::Solver::decomposition) is on.
    pub fn read_components(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        cloth: ClothId,
    ) -> Result<Readback<Vec<Option<u32>>>> {
        if !self.stepper.settings().decomposition {
            return Err(Error::invalid(
                "decomposition",
                "is off, so no components are found; switch it on in the solver",
            ));
        }
        let (stepper, mut parts) = self.split();
        stepper.upload_with_methods(encoder, &mut parts)?;
        Ok(decomposition::read_components(encoder, parts.compute, parts.objects.cloths.get(cloth.0)?))
    }

    /// Puts each of the input's vertices at a position, in metres, keeping its velocity and the rest shape. Of vertices
    /// welded together the first decides, and a vertex of no face stays where it is.
    ///
    /// Pins hold their vertices at the new positions. The move is not tested for collisions, so cloth that is put
    /// through something is untangled as cloth that starts so would be.
    pub fn set_positions(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        cloth: ClothId,
        positions: &[[f32; 3]],
    ) -> Result<()> {
        let state = NewState::positions(self.objects.cloths.get(cloth.0)?, positions)?;
        self.overwrite(encoder, cloth, &state)
    }

    /// Gives each of the input's vertices a velocity, in m/s. Of vertices welded together the first decides, and a
    /// pinned vertex goes on with its pin.
    pub fn set_velocities(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        cloth: ClothId,
        velocities: &[[f32; 3]],
    ) -> Result<()> {
        let state = NewState::velocities(self.objects.cloths.get(cloth.0)?, velocities)?;
        self.overwrite(encoder, cloth, &state)
    }

    fn overwrite(&mut self, encoder: &mut wgpu::CommandEncoder, id: ClothId, state: &NewState) -> Result<()> {
        let count = self.objects.cloths.get(id.0)?.vertices().len();
        self.compute.buffers.check_list(BufferId::StateEdits, count, "vertices to overwrite")?;
        let (stepper, mut parts) = self.split();
        stepper.upload(encoder, &mut parts)?;
        state.upload(encoder, parts.compute, id, parts.objects.cloths.get(id.0)?);
        parts.objects.changes.record(Change::ClothOverwritten(id));
        stepper.upload(encoder, &mut parts)?;
        stepper.write_output(encoder, &mut parts);
        Ok(())
    }

    /// Reads back whether a cloth slept through the last substep, and has not been [woken](World::wake) since.
    /// A paused cloth does not count as asleep.
    pub fn read_is_asleep(&mut self, encoder: &mut wgpu::CommandEncoder, cloth: ClothId) -> Result<Readback<bool>> {
        self.upload(encoder)?;
        Ok(cloth_state::read_is_asleep(encoder, &self.compute, cloth, self.objects.cloths.get(cloth.0)?))
    }

    /// Wakes a cloth, which must then be still for half a second to sleep again. Whatever could move a cloth wakes
    /// it without this.
    pub fn wake(&mut self, cloth: ClothId) -> Result<()> {
        self.objects.cloths.get(cloth.0)?;
        self.objects.changes.record(Change::ClothWoken(cloth));
        Ok(())
    }

    /// Pauses or resumes one cloth, while the rest of the world goes on.
    ///
    /// A paused cloth stays where it is, costs as little as a sleeping one, and resumes with the velocities that it
    /// had. Meanwhile it collides with nothing, and ignores forces, its pins, its guide and its constraints. If its pins
    /// move far meanwhile, [teleport](World::teleport_cloth) it along, or they will jerk it when it resumes.
    pub fn set_paused(&mut self, cloth: ClothId, is_paused: bool) -> Result<()> {
        self.objects.cloths.get_mut(cloth.0)?.set_paused(cloth, is_paused, &mut self.objects.changes);
        Ok(())
    }

    /// Whether a cloth is a garment whose seams are still closing, or that has yet to take on all its weight.
    pub fn is_sewing(&self, cloth: ClothId) -> Result<bool> {
        Ok(weight_relief(self.objects.cloths.get(cloth.0)?) > 0.0)
    }

    /// Whether a cloth is [paused](World::set_paused).
    pub fn is_paused(&self, cloth: ClothId) -> Result<bool> {
        Ok(self.objects.cloths.get(cloth.0)?.is_paused)
    }
}
