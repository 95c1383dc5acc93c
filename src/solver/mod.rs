//! What the kernels in `shaders/solver` read: integrator coefficients, XPBD's constraints and the preconditioners' tables.

pub(crate) mod decomposition;
mod graph_colouring;
pub(crate) mod integrator;
pub(crate) mod overwrite_state;
pub(crate) mod preconditioner;
mod system;
mod xpbd;

pub(crate) use system::{ColourCounts, SolverTables};
