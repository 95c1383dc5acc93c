//! A step's schedule, and the tables that its kernels read.

mod bending;
mod kernels;
pub(crate) mod layout;
mod levels;
mod plan;
mod schedule;
mod settings;
mod storage;
mod tables;
#[cfg(test)]
mod tests;

pub(crate) use bending::Bending;
pub(crate) use kernels::{LaunchShape, Stage};
pub(crate) use plan::{ClothScale, Plan};
pub(crate) use schedule::{Needs, Schedule};
pub use settings::{Integrator, Preconditioner, Solver};
pub(crate) use storage::{Allotment, Counts, Storage, Table};
pub(crate) use tables::ClothTables;
