//! What the user has added to a world, one kind to a file, and the record of what changed.

mod changes;
mod cloth;
mod cloth_def;
mod collider;
mod collider_def;
mod constraint;
mod emitter;
mod environment;
mod follow;
mod guide;
mod kinematic_target;
mod pin;
mod removal;
mod render_mesh;
mod rest_scale;
mod sealed_air;
mod seams;
mod shape;
mod skeleton;
mod store;
mod teleport;
mod tessellate;

pub(crate) use changes::Change;
pub(crate) use cloth::{Cloth, Loads, OwnerMotion, RestScale};
pub use cloth_def::ClothDef;
pub(crate) use collider::Collider;
pub use collider_def::{ColliderDef, Friction, Softness};
pub(crate) use constraint::Constraint;
pub use constraint::{ConstraintDef, Hold};
pub(crate) use emitter::Emitter;
pub use emitter::{EmitterDef, Spray};
pub use environment::Air;
#[cfg(feature = "scene")]
pub(crate) use environment::EARTH_GRAVITY;
pub(crate) use environment::{Environment, check_gravity};
pub(crate) use guide::Follower;
pub use guide::{Guide, Leash};
pub(crate) use kinematic_target::{KinematicTarget, split_pose};
pub use pin::PinDef;
pub(crate) use pin::{Pin, PinTiming, pin_tag};
pub(crate) use render_mesh::RenderMeshInstance;
pub use shape::Shape;
pub use skeleton::SkeletonDef;
pub(crate) use skeleton::{Skeleton, SkeletonPose};
pub(crate) use store::Objects;
