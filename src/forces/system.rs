//! The tables that the general kernels read: for the models, materials and integrators that are not the default.

mod laws;
mod xpbd_constraints;
mod springs;
#[cfg(test)]
mod tests;

use std::ops::Range;

use super::{ClothId, World};
use crate::error::Result;
use crate::fabric::Model;
use crate::gpu::RangeAllocator;
use crate::compute::layout::TILE_VERTICES;
use crate::solve::{Integrator, ActivePasses, Preconditioner, BufferId, colours};

#[derive(Default)]
pub(super) struct Methods {
    /// What the tables were made for; None when the cloths have changed.
    pub made_for: Option<(Integrator, Preconditioner, bool)>,
    pub memory_arena: RangeAllocator,
    /// What the tables add to a substep.
    needs: ActivePasses,
}

impl World {
    /// A cloth's model.
    pub fn model(&self, cloth: ClothId) -> Result<Model> {
        Ok(self.cloths.get(cloth.0)?.def.model)
    }

    /// Changes a cloth's model, keeping its shape and velocity.
    pub fn set_model(&mut self, cloth: ClothId, model: Model) -> Result<()> {
        let fabric = self.fabric(cloth)?;
        self.remake(cloth, model, fabric)
    }

    /// Whether the default kernels cannot do what the solver or some cloth asks.
    pub(super) fn is_general(&self) -> bool {
        let has_default_kernels = matches!(self.solver.integrator, Integrator::Bdf2 | Integrator::BackwardEuler);
        !has_default_kernels
            || self.solver.newton_iterations > 1
            || self.cloths.iter().any(|(_, cloth)| !cloth.scale.is_plain)
    }

    /// After a flush. It fails if the tables would not fit.
    pub(super) fn flush_methods(&mut self, encoder: &mut wgpu::CommandEncoder, needs: ActivePasses) -> Result<ActivePasses> {
        let wanted = (self.solver.integrator, self.solver.preconditioner, self.solver.newton_iterations > 1);
        if self.methods.made_for != Some(wanted) {
            let mut made = ActivePasses { general: self.is_general(), ..ActivePasses::default() };
            let vertices = self.buffers.tile_end() * TILE_VERTICES;
            if made.general {
                self.buffers.check_list(BufferId::Evaluations, vertices as usize, "vertices with this model or integrator")?;
                self.buffers.fit(encoder, BufferId::Evaluations, vertices);
                self.buffers.fit(encoder, BufferId::NewtonSaved, if wanted.2 { vertices } else { 0 });
                self.flush_laws(encoder, &mut made)?;
                self.flush_springs(encoder, &mut made)?;
            }
            if wanted.0 == Integrator::Xpbd {
                made.constraint_colours = self.flush_projections(encoder)?;
            }
            if wanted.1 == Preconditioner::IncompleteCholesky {
                made.vertex_colours = self.flush_colours(encoder, vertices)?;
            }
            (self.methods.needs, self.methods.made_for) = (made, Some(wanted));
        }
        let ActivePasses {
            general, memory, reference, plates, springs, far_springs, vertex_colours, constraint_colours, ..
        } = self.methods.needs;
        let bending_in_matrix = self.cloths.iter().any(|(_, cloth)| cloth.setup.bending_in_matrix != 0);
        Ok(ActivePasses {
            general,
            memory,
            reference,
            plates,
            springs,
            far_springs,
            bending_in_matrix,
            vertex_colours,
            constraint_colours,
            ..needs
        })
    }

    pub(super) fn has_trials(&self) -> bool {
        self.methods.made_for.is_some() && self.methods.needs.general
    }

    /// Returns how many there are.
    fn flush_colours(&mut self, encoder: &mut wgpu::CommandEncoder, vertices: u32) -> Result<u32> {
        let mut all = vec![0; vertices as usize];
        for (_, cloth) in self.cloths.iter() {
            let adjacency = &cloth.mesh.rest().adjacency;
            let Range { start, end } = cloth.vertices();
            let star = |vertex: u32| {
                [vertex]
                    .into_iter()
                    .chain(adjacency.spokes[adjacency.spoke_range(vertex as usize)].iter().map(|spoke| spoke.neighbour))
                    .collect()
            };
            let incident_leaves: Vec<Vec<u32>> = (0..end - start).map(star).collect();
            all[start as usize..end as usize]
                .copy_from_slice(&colours(incident_leaves.len(), incident_leaves.iter().map(|star| (&star[..], 1)))?);
        }
        self.buffers.replace(encoder, BufferId::Colours, &all);
        Ok(all.iter().max().map_or(0, |last| last + 1))
    }
}
