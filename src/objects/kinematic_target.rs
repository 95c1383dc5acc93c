//! Follows a pose that the host sets once a frame, for substeps that fall between frames.

use crate::pose::Pose;
use crate::compute::layout::{RigidMotion, SplitPose};

/// Guessing further ahead than this many frames would magnify the host's jitter.
pub(super) const MAX_FRAMES_AHEAD: f64 = 8.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct KinematicTarget {
    pub start: Pose,
    /// Where the host wants it at the end of the next frame.
    pub target: Pose,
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

    /// Takes it, with its motion so far, from `start` to `end` in no time.
    pub fn jump(&mut self, [start, end]: &[Pose; 2]) {
        let [before, after] = &mut self.simulated;
        for pose in [&mut self.target, &mut self.interpolated, before, after] {
            *pose = pose.carried(start, end);
        }
    }

    /// Ends a frame. If it has substeps, they end `frames_ahead` past it, at the frame's own velocity.
    pub fn advance(&mut self, frames_ahead: Option<f64>) {
        let (shift, turn) = self.interpolated.motion_to(&self.target);
        let reached = self.simulated[1];
        let end = frames_ahead.map_or(reached, |ahead| {
            let ahead = ahead.min(MAX_FRAMES_AHEAD);
            self.target.moved(shift * ahead, turn * ahead)
        });
        self.simulated = [reached, end];
        self.interpolated = self.target;
    }

    /// Over the latest frame's substeps.
    pub fn moves(&self) -> bool {
        self.simulated[0] != self.simulated[1]
    }

    pub fn motion(&self) -> RigidMotion {
        let [start, end] = &self.simulated;
        let (shift, turn) = start.motion_to(end);
        RigidMotion {
            start: placement(start),
            shift: shift.as_vec3().into(),
            turn: turn.as_vec3().into(),
            ..RigidMotion::default()
        }
    }
}

pub(super) fn placement(pose: &Pose) -> SplitPose {
    let whole = pose.position.round().as_vec3();
    let part = (pose.position - whole.as_dvec3()).as_vec3();
    SplitPose { whole: whole.into(), part: part.into(), rotation: pose.rotation(), ..SplitPose::default() }
}
