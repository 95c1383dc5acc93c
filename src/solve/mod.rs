//! A step's schedule, and the tables that its kernels read.

mod bending;
mod colours;
mod kernels;
pub(crate) mod layout;
mod levels;
mod makeup;
mod plan;
mod scale;
mod schedule;
mod scheme;
mod settings;
mod springs;
mod storage;
mod substep;
mod tables;
#[cfg(test)]
pub(crate) mod tests;
mod variant;

pub(crate) use bending::Bending;
pub(crate) use colours::{MOST_COLOURS, colours};
pub(crate) use kernels::{LaunchShape, Stage, cuts_loops_short};
pub(crate) use makeup::Makeup;
pub(crate) use plan::Plan;
pub(crate) use scale::ClothScale;
pub(crate) use schedule::Schedule;
pub use settings::{Integrator, Preconditioner, Quality, Solver};
pub(crate) use springs::{Spring, springs};
pub(crate) use storage::{Allotment, Counts, Storage, Table};
pub(crate) use substep::{Job, Needs, substep};
pub(crate) use tables::ClothTables;
pub(crate) use variant::Variant;
