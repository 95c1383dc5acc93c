//! Joint matrices from a host, and the colliders that they skin.

use glam::{Affine3A, DVec3, Mat4};

use crate::error::{Error, Result, check_range};
use crate::pose::{Pose, REACH};
use crate::world::handle::{ColliderId, SkeletonId};
use crate::world::track::{MAX_FRAMES_AHEAD, KinematicTarget};
use crate::{Skin, World};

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
pub(in crate::world) struct SkeletonPose {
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
            .try_for_each(|&entry| check_range("joints", entry, -REACH, REACH, "in each entry"))?;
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

    /// Going on from `last` through itself, by this share of the way.
    fn beyond(&self, last: &Self, share: f32) -> Self {
        let onward = |now: f32, last: f32| now + share * (now - last);
        let joint = |(now, last): (&Affine3A, &Affine3A)| {
            let [now, last] = [now, last].map(Affine3A::to_cols_array);
            Affine3A::from_cols_array(&std::array::from_fn(|entry| onward(now[entry], last[entry])))
        };
        Self {
            joints: self.joints.iter().zip(&last.joints).map(joint).collect(),
            morph_weights: self
                .morph_weights
                .iter()
                .zip(&last.morph_weights)
                .map(|(&now, &last)| onward(now, last))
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

/// Its stances are kept as a [`KinematicTarget`] keeps poses.
pub(in crate::world) struct Skeleton {
    pub track: KinematicTarget,
    pub start: SkeletonPose,
    pub target: SkeletonPose,
    pub interpolated: SkeletonPose,
    pub simulated: [SkeletonPose; 2],
}

impl Skeleton {
    fn new(start: SkeletonPose, pose: Pose) -> Self {
        Self {
            track: KinematicTarget::new(pose),
            target: start.clone(),
            interpolated: start.clone(),
            simulated: [start.clone(), start.clone()],
            start,
        }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.start.clone(), self.track.start);
    }

    pub fn advance(&mut self, frames_ahead: Option<f64>) {
        self.track.advance(frames_ahead);
        let end = match frames_ahead {
            Some(ahead) => self.target.beyond(&self.interpolated, ahead.min(MAX_FRAMES_AHEAD) as f32),
            None => self.simulated[1].clone(),
        };
        self.simulated[0] = std::mem::replace(&mut self.simulated[1], end);
        self.interpolated.clone_from(&self.target);
    }

    pub fn entry_count(&self) -> u32 {
        (3 * self.start.joints.len() + self.start.morph_weights.len()) as u32
    }

    /// As the table `skeleton_poses` has them.
    pub fn entries(&self) -> impl Iterator<Item = [f32; 4]> {
        let moments = [&self.simulated[0], &self.simulated[1], &self.interpolated];
        (0..self.entry_count() as usize).flat_map(move |index| moments.map(|stance| stance.entry(index)))
    }

    pub fn check_skin(&self, skin: &Skin, vertices: usize) -> Result<()> {
        skin.check(vertices, self.start.joints.len(), self.start.morph_weights.len())
    }

    /// As last shown, in its own frame.
    pub fn skinned(&self, skin: &Skin) -> Vec<DVec3> {
        skin.posed(&self.interpolated.joints, &self.interpolated.morph_weights)
    }
}

impl World {
    /// Adds a skeleton.
    pub fn add_skeleton(&mut self, def: &SkeletonDef) -> Result<SkeletonId> {
        def.pose.check()?;
        let skeleton = Skeleton::new(SkeletonPose::new(&def.joints, &def.morph_weights)?, def.pose);
        self.check_wear_room([3 * skeleton.entry_count() as usize, 0, 0])?;
        let key = self.skeletons.insert(|| Ok(skeleton))?;
        self.lists_outdated = true;
        Ok(SkeletonId(key))
    }

    /// Moves a skeleton's joints to these matrices, and its morph targets to these weights, over the next step.
    pub fn pose_joints(&mut self, skeleton: SkeletonId, joints: &[[f32; 16]], morph_weights: &[f32]) -> Result<()> {
        let skeleton = self.skeletons.get_mut(skeleton.0)?;
        let (joint_count, target_count) = (skeleton.start.joints.len(), skeleton.start.morph_weights.len());
        check_range("joints", joints.len(), joint_count, joint_count, "in number, as when it was added")?;
        check_range(
            "morph_weights",
            morph_weights.len(),
            target_count,
            target_count,
            "in number, as when it was added",
        )?;
        skeleton.target = SkeletonPose::new(joints, morph_weights)?;
        Ok(())
    }

    /// Moves a skeleton's frame to `pose` over the next step, with the colliders that are skinned to it.
    pub fn move_skeleton(&mut self, skeleton: SkeletonId, pose: Pose) -> Result<()> {
        pose.check()?;
        self.skeletons.get_mut(skeleton.0)?.track.target = pose;
        Ok(())
    }

    /// Removes a skeleton, and the colliders that are skinned to it. Cloths that follow it go free.
    pub fn remove_skeleton(&mut self, skeleton: SkeletonId) -> Result<()> {
        self.skeletons.remove(skeleton.0)?;
        let skinned = self.colliders.iter().filter(|(_, collider)| collider.skeleton() == Some(skeleton));
        for collider in skinned.map(|(key, _)| ColliderId(key)).collect::<Vec<_>>() {
            self.remove_collider(collider)?;
        }
        self.lists_outdated = true;
        self.free_orphans()
    }

    /// The skeletons in the world, in the order in which they were added.
    pub fn skeletons(&self) -> impl Iterator<Item = SkeletonId> + use<> {
        self.skeletons.oldest_first().into_iter().map(|(key, _)| SkeletonId(key)).collect::<Vec<_>>().into_iter()
    }

    /// Skins a mesh collider on the GPU. From now on it has the skeleton's pose and joints, in
    /// place of its own pose and vertices.
    pub fn skin_collider(&mut self, collider: ColliderId, skeleton: SkeletonId, skin: &Skin) -> Result<()> {
        self.skeletons.get(skeleton.0)?.check_skin(skin, self.colliders.get(collider.0)?.input_count()?)?;
        self.check_wear_room([0, skin.morphs.len(), 0])?;
        self.colliders.get_mut(collider.0)?.skin = Some((skeleton, skin.clone()));
        self.share_tracks();
        (self.contacts.tree, self.lists_outdated) = (None, true);
        Ok(())
    }

    /// A skinned collider's vertices as the last step showed them, in its own frame; `None` for any
    /// other collider. They are worked out on the CPU, for drawing and export.
    pub fn skinned_positions(&self, collider: ColliderId) -> Result<Option<Vec<[f32; 3]>>> {
        let Some((skeleton, skin)) = &self.colliders.get(collider.0)?.skin else { return Ok(None) };
        Ok(Some(
            self.skeletons.get(skeleton.0)?.skinned(skin).iter().map(|position| position.as_vec3().into()).collect(),
        ))
    }
}
