//! A skeleton's pose: as local transforms, which clips animate, and as joint matrices, which a world takes.

use glam::{Quat, Vec3};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Transform {
    pub translation: Vec3,
    pub rotation: Quat,
    pub scale: Vec3,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LocalPose {
    /// Each node's transform, in its parent's frame.
    pub transforms: Vec<Transform>,
    pub morph_weights: Vec<f32>,
}

impl LocalPose {
    /// Interpolates towards `other`, which a `weight` of 1 reaches.
    pub fn blend_to(&mut self, other: &Self, weight: f32) {
        for (own, other) in self.transforms.iter_mut().zip(&other.transforms) {
            own.translation = own.translation.lerp(other.translation, weight);
            own.rotation = own.rotation.slerp(other.rotation, weight);
            own.scale = own.scale.lerp(other.scale, weight);
        }
        self.morph_weights
            .iter_mut()
            .zip(&other.morph_weights)
            .for_each(|(own, other)| *own += weight * (other - *own));
    }
}

/// A character's joint matrices and morph weights at one time, as `World::pose_joints` takes them.
/// `into()` makes the `SkeletonDef` that starts in this pose.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct JointPose {
    /// Each joint's matrix, by columns. A matrix takes a [`Skin`](crate::Skin)'s positions into the character's frame,
    /// so it includes the inverse bind matrix.
    pub joints: Vec<[f32; 16]>,
    /// Each morph target's weight.
    pub morph_weights: Vec<f32>,
}
