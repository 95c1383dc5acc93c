//! Keeps the buffers that only some integrators and preconditioners need in step with the world's cloths.

use super::preconditioner::incomplete_cholesky;
use super::{decomposition, xpbd};
use crate::compute::{BufferId, Compute};
use crate::error::Result;
use crate::objects::Objects;
use crate::settings::{Integrator, Preconditioner, Solver};

/// Zero where the method is not in use.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ColourCounts {
    /// For the incomplete Cholesky preconditioner.
    pub vertices: u32,
    /// For XPBD.
    pub constraints: u32,
}

#[derive(Default)]
pub(crate) struct SolverTables {
    /// Of the uploaded tables; None while they are stale.
    colours: Option<ColourCounts>,
}

impl SolverTables {
    pub fn invalidate(&mut self) {
        self.colours = None;
    }

    /// Uploads the tables if they are stale. Fails if they would not fit.
    pub fn upload(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        compute: &mut Compute,
        settings: &Solver,
    ) -> Result<ColourCounts> {
        if let Some(colours) = self.colours {
            return Ok(colours);
        }
        let mut colours = ColourCounts::default();
        if settings.newton_iterations > 1 {
            compute.buffers.reserve(encoder, BufferId::NewtonSaved, compute.buffers.vertex_end())?;
        }
        decomposition::upload(encoder, compute, settings.decomposition)?;
        if settings.integrator == Integrator::Xpbd {
            colours.constraints = xpbd::upload(encoder, objects, compute)?;
        }
        if settings.preconditioner == Preconditioner::IncompleteCholesky {
            colours.vertices = incomplete_cholesky::upload(encoder, objects, &mut compute.buffers)?;
        }
        Ok(*self.colours.insert(colours))
    }
}
