//! Skeletons: joint matrices and morph weights from a host.

use glam::{Affine3A, DVec3, Mat4};

use super::kinematic_target::KinematicTarget;
use crate::error::{Error, Result, check_range};
use crate::mesh::Skin;
use crate::pose::Pose;
use crate::tuning::shared::MAX_COORDINATE;
use crate::tuning::step::MAX_FRAMES_AHEAD;

const MAX_JOINTS: usize = 65_536;

/// A set of joints and morph weights, which colliders and cloths can be skinned to.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SkeletonDef {
    /// Each joint's matrix at the start, by columns. It takes a [`Skin`]'s positions into the
    /// skeleton's frame, in metres, so it includes the inverse bind matrix.
    pub joints: Vec<[f32; 16]>,
    /// Each morph target's weight at the start.
    pub morph_weights: Vec<f32>,
    /// Where the skeleton's frame is.
    pub pose: Pose,
}

impl SkeletonDef {
    /// These joints, at the origin.
    pub fn new(joints: Vec<[f32; 16]>) -> Self {
        Self { joints, ..Self::default() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SkeletonPose {
    pub joints: Vec<Affine3A>,
    pub morph_weights: Vec<f32>,
}

impl SkeletonPose {
    pub fn new(joints: &[[f32; 16]], morph_weights: &[f32]) -> Result<Self> {
        check_range("joints", joints.len(), 1, MAX_JOINTS, "in number")?;
        check_range("morph_weights", morph_weights.len(), 0, MAX_JOINTS, "in number")?;
        joints
            .as_flattened()
            .iter()
            .try_for_each(|&entry| check_range("joints", entry, -MAX_COORDINATE, MAX_COORDINATE, "in each entry"))?;
        morph_weights.iter().try_for_each(|&weight| check_range("morph_weights", weight, -1e3, 1e3, ""))?;
        if let Some(joint) = joints.iter().position(|matrix| [3, 7, 11].iter().any(|&entry| matrix[entry].abs() > 1e-3))
        {
            return Err(Error::invalid(
                "joints",
                format!("has a last row that is not 0, 0, 0, 1 in joint {joint}; give matrices by columns"),
            ));
        }
        let joints = joints.iter().map(|matrix| Affine3A::from_mat4(Mat4::from_cols_array(matrix))).collect();
        Ok(Self { joints, morph_weights: morph_weights.to_vec() })
    }

    /// Extrapolates linearly from `last` through `self`, by `factor` times their difference.
    fn extrapolate(&self, last: &Self, factor: f32) -> Self {
        let linear = |now: f32, last: f32| now + factor * (now - last);
        let joint = |(now, last): (&Affine3A, &Affine3A)| {
            let [now, last] = [now, last].map(Affine3A::to_cols_array);
            Affine3A::from_cols_array(&std::array::from_fn(|entry| linear(now[entry], last[entry])))
        };
        Self {
            joints: self.joints.iter().zip(&last.joints).map(joint).collect(),
            morph_weights: self
                .morph_weights
                .iter()
                .zip(&last.morph_weights)
                .map(|(&now, &last)| linear(now, last))
                .collect(),
        }
    }

    /// Each joint's three rows, then each weight.
    fn entry(&self, index: usize) -> [f32; 4] {
        match self.joints.get(index / 3) {
            Some(&joint) => Mat4::from(joint).row(index % 3).into(),
            None => [self.morph_weights[index - 3 * self.joints.len()], 0.0, 0.0, 0.0],
        }
    }
}

/// The joint poses mean what the same fields of a [`KinematicTarget`] do.
pub(crate) struct Skeleton {
    pub motion: KinematicTarget,
    pub start: SkeletonPose,
    pub target: SkeletonPose,
    pub interpolated: SkeletonPose,
    pub simulated: [SkeletonPose; 2],
}

impl Skeleton {
    pub fn new(start: SkeletonPose, pose: Pose) -> Self {
        Self {
            motion: KinematicTarget::new(pose),
            target: start.clone(),
            interpolated: start.clone(),
            simulated: [start.clone(), start.clone()],
            start,
        }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.start.clone(), self.motion.start);
    }

    pub fn advance(&mut self, frames_ahead: Option<f64>) {
        self.motion.advance(frames_ahead);
        let end = match frames_ahead {
            Some(ahead) => self.target.extrapolate(&self.interpolated, ahead.min(MAX_FRAMES_AHEAD) as f32),
            None => self.simulated[1].clone(),
        };
        self.simulated[0] = std::mem::replace(&mut self.simulated[1], end);
        self.interpolated.clone_from(&self.target);
    }

    pub fn set_target(&mut self, joints: &[[f32; 16]], morph_weights: &[f32]) -> Result<()> {
        let (joint_count, weight_count) = (self.start.joints.len(), self.start.morph_weights.len());
        let unit = "in number, as when it was added";
        check_range("joints", joints.len(), joint_count, joint_count, unit)?;
        check_range("morph_weights", morph_weights.len(), weight_count, weight_count, unit)?;
        self.target = SkeletonPose::new(joints, morph_weights)?;
        Ok(())
    }

    pub fn entry_count(&self) -> u32 {
        (3 * self.start.joints.len() + self.start.morph_weights.len()) as u32
    }

    /// The entries of the buffer `skeleton_poses`.
    pub fn entries(&self) -> impl Iterator<Item = [f32; 4]> {
        let poses = [&self.simulated[0], &self.simulated[1], &self.interpolated];
        (0..self.entry_count() as usize).flat_map(move |index| poses.map(|pose| pose.entry(index)))
    }

    pub fn check_skin(&self, skin: &Skin, vertices: usize) -> Result<()> {
        skin.check(vertices, self.start.joints.len(), self.start.morph_weights.len())
    }

    /// The skin's positions as the last step showed them, in the skeleton's frame.
    pub fn skinned(&self, skin: &Skin) -> Vec<DVec3> {
        skin.posed(&self.interpolated.joints, &self.interpolated.morph_weights)
    }
}
