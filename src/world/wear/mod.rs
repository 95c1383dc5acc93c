//! Cloth that is worn: skeletons, guides and leashes, teleports, sewing and pressure.

mod drive;
mod follow;
mod lists;
mod skeleton;
mod teleport;

pub(super) use drive::Driven;
pub(super) use follow::Follower;
pub use follow::{Guide, Leash};
pub use skeleton::SkeletonDef;
pub(super) use skeleton::{Skeleton, Stance};
