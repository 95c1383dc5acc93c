//! Skeletal animation and keyframes, on the CPU: rigs, clips, keyed poses and the built-in mannequin.

mod animator;
mod clip;
mod keyed_pose;
mod keyframes;
mod loop_jump;
mod mannequin;
mod mannequin_joints;
mod pose;
mod rig;
mod surface_nets;
mod walk_cycle;

pub(crate) use animator::Animator;
pub use clip::Clip;
pub(crate) use clip::{Channel, Interpolation, Property};
pub(crate) use keyed_pose::{KeyedPose, PoseOffset};
pub(crate) use keyframes::{Keyframe, Keyframes, Lerp};
pub(crate) use loop_jump::loop_jump;
pub(crate) use mannequin::mannequin;
pub use pose::JointPose;
pub(crate) use pose::Transform;
pub(crate) use rig::{Node, NodeKind, Rig};
