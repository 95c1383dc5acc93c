//! The GPU side that all systems share: buffers, record layouts, kernels and dispatch.

mod buffers;
mod context;
mod dispatch;
mod kernels;
mod launch_shape;
pub(crate) mod layout;
mod pipelines;
mod specialisation;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use buffers::{Allocation, BufferId, Buffers, Counts};
pub(crate) use context::Compute;
pub(crate) use dispatch::{BvhSizes, Dispatch};
pub(crate) use kernels::KernelId;
pub(crate) use launch_shape::LaunchShape;
pub use pipelines::WarmUp;
pub(crate) use specialisation::Specialisation;
