//! Collision on the CPU: the layout of the BVH, the contact buffer, colliders' records and what is read back.
//! The broad phase, narrow phase, CCD and response are kernels, in `shaders/collision`.

pub(crate) mod bent_edges;
mod bvh;
mod capacity;
mod collider_vertices;
mod contact_buffer;
mod contact_points;
mod counters;
mod inset_proxy;
mod level_of_detail;
mod passes;
mod reaction;
mod static_colliders;
mod surfaces;
mod system;

pub(crate) use capacity::check_capacity;
pub use contact_points::ContactPoint;
pub use counters::ContactStatistics;
pub(crate) use passes::CollisionPasses;
pub use reaction::Wrench;
pub(crate) use system::Collision;
