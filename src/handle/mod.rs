//! Generational handles, and the slots that they name.

mod id;
mod slots;

pub use id::{ClothId, ColliderId, ConstraintId, EmitterId, ObjectId, PinId, RenderMeshId, SkeletonId};
pub(crate) use slots::{Key, Slots};
