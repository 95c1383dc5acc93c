//! The GPU side that all systems share: buffers, record layouts, kernels and dispatch.

mod buffers;
mod context;
mod dispatch;
mod kernels;
mod launch_shape;
mod lavapipe;
pub(crate) mod layout;
mod pipeline_cache;
mod specialisation;
#[cfg(test)]
pub(crate) mod tests;
mod warm_up;

pub(crate) use buffers::{Allocation, BufferId, Buffers, Counts, check_cloth_size};
pub(crate) use context::Compute;
pub(crate) use dispatch::{BvhSizes, Dispatch};
pub(crate) use kernels::KernelId;
pub(crate) use launch_shape::LaunchShape;
pub(crate) use specialisation::Specialisation;
pub use warm_up::WarmUp;
