//! Plays one clip on a rig, with a start time, a fade in from the rest pose, a speed and looping.

use super::pose::{JointPose, LocalPose};
use super::rig::Rig;

#[derive(Clone, Debug)]
pub(crate) struct Animator {
    pub rig: Rig,
    pub scale: [f32; 3],
    /// An index into the rig's clips. With none, the rig stays in its rest pose.
    pub clip: Option<usize>,
    /// When the clip starts, in seconds. The rig is in its rest pose until then.
    pub start: f64,
    /// How long the blend from the rest pose to the clip takes, in seconds.
    pub ease: f64,
    pub speed: f64,
    pub loops: bool,
}

impl Animator {
    pub fn local_pose(&self, time: f64) -> LocalPose {
        let Some(clip) = self.clip.map(|clip| &self.rig.clips[clip]).filter(|_| time >= self.start) else {
            return self.rig.rest.clone();
        };
        let (played, duration) = (self.speed * (time - self.start), f64::from(clip.duration()));
        let clip_time = if self.loops && duration > 0.0 { played % duration } else { played };
        let mut pose = clip.sample(clip_time as f32, &self.rig.rest);
        let remaining = 1.0 - (time - self.start) / self.ease;
        if remaining > 0.0 {
            // Smoothstep, so that the joints' velocities do not jump at either end of the blend.
            pose.blend_to(&self.rig.rest, (remaining * remaining * (3.0 - 2.0 * remaining)) as f32);
        }
        pose
    }

    pub fn joint_pose(&self, time: f64) -> JointPose {
        self.rig.joint_pose(self.local_pose(time), self.scale)
    }

    pub fn rest_pose(&self) -> JointPose {
        self.rig.joint_pose(self.rig.rest.clone(), self.scale)
    }
}
