//! A kinematic pose that the host sets once a frame, extrapolated to the end of the substeps, which run past the frame.

use crate::compute::layout::{RigidMotion, SplitPose};
use crate::pose::Pose;
use crate::tuning::step::MAX_FRAMES_AHEAD;

#[derive(Clone, Copy, Debug)]
pub(crate) struct KinematicTarget {
    /// Where a reset puts it.
    pub start: Pose,
    /// Where the host wants it at the end of the next frame.
    pub target: Pose,
    /// At the time that the output shows.
    pub interpolated: Pose,
    /// At the start and the end of the latest frame's substeps.
    pub simulated: [Pose; 2],
}

impl KinematicTarget {
    pub fn new(start: Pose) -> Self {
        Self { start, target: start, interpolated: start, simulated: [start; 2] }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.start);
    }

    /// Applies the rigid motion from `start` to `end` to every pose, so that no velocity results.
    pub fn teleport(&mut self, [start, end]: &[Pose; 2]) {
        let [before, after] = &mut self.simulated;
        for pose in [&mut self.target, &mut self.interpolated, before, after] {
            *pose = pose.transformed_by(start, end);
        }
    }

    /// Ends a frame. If it has substeps, they end `frames_ahead` past it, at the frame's own velocity.
    pub fn advance(&mut self, frames_ahead: Option<f64>) {
        let (translation, rotation) = self.interpolated.motion_to(&self.target);
        let reached = self.simulated[1];
        let end = frames_ahead.map_or(reached, |ahead| {
            let ahead = ahead.min(MAX_FRAMES_AHEAD);
            self.target.moved(translation * ahead, rotation * ahead)
        });
        self.simulated = [reached, end];
        self.interpolated = self.target;
    }

    /// Whether it moves in the latest frame's substeps.
    pub fn moves(&self) -> bool {
        self.simulated[0] != self.simulated[1]
    }

    pub fn record(&self) -> RigidMotion {
        let [start, end] = &self.simulated;
        let (translation, rotation) = start.motion_to(end);
        RigidMotion {
            start: split_pose(start),
            translation: translation.as_vec3().into(),
            rotation: rotation.as_vec3().into(),
            ..RigidMotion::default()
        }
    }
}

/// Splits the position into whole metres and a remainder, which f32 holds precisely far from the origin.
pub(crate) fn split_pose(pose: &Pose) -> SplitPose {
    let integer = pose.position.round().as_vec3();
    let fraction = (pose.position - integer.as_dvec3()).as_vec3();
    SplitPose { integer: integer.into(), fraction: fraction.into(), rotation: pose.rotation(), ..SplitPose::default() }
}
