//! A rigid pose through time: a base pose, and keyframed offsets from it.

use glam::DVec3;

use super::keyframes::{Keyframe, Keyframes, Lerp};
use crate::pose::Pose;

/// A rotation about the base pose's own position, then a translation.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PoseOffset {
    pub translation: DVec3,
    /// Euler angles in degrees, about x, then y, then z. Unlike a quaternion, they can span several revolutions.
    pub angles: DVec3,
}

impl Lerp for PoseOffset {
    fn lerp(self, end: Self, fraction: f64) -> Self {
        Self {
            translation: self.translation.lerp(end.translation, fraction),
            angles: self.angles.lerp(end.angles, fraction),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct KeyedPose {
    base: Pose,
    /// The first key is no offset, at time zero. A step key is a teleport.
    pub keys: Keyframes<PoseOffset>,
}

impl KeyedPose {
    /// A pose that stays at `base` until keys are added.
    pub fn new(base: Pose) -> Self {
        Self { base, keys: Keyframes::new(Keyframe::default()) }
    }

    pub fn is_animated(&self) -> bool {
        self.keys.is_animated()
    }

    pub fn has_teleport(&self) -> bool {
        self.keys.segments().any(|[_, key]| key.is_step)
    }

    /// The fastest rotation about any axis, in degrees a second. Teleports and keys of equal time do not count.
    pub fn max_angular_speed(&self) -> f64 {
        let segments = self.keys.segments().filter(|[_, end]| !end.is_step);
        let speeds = segments
            .map(|[start, end]| (end.value.angles - start.value.angles).abs().max_element() / (end.time - start.time));
        speeds.filter(|speed| speed.is_finite()).fold(0.0, f64::max)
    }

    /// The poses just before and just after the teleports in a span of time, composed into one teleport.
    pub fn teleport_within(&self, start: f64, end: f64) -> Option<[Pose; 2]> {
        let teleports = self.keys.steps_within(start, end).map(|offsets| offsets.map(|offset| self.apply(offset)));
        teleports.reduce(|[first, latest], [before, after]| [first, latest.transformed_by(&before, &after)])
    }

    pub fn pose_at(&self, time: f64) -> Pose {
        self.apply(self.keys.sample(time))
    }

    fn apply(&self, offset: PoseOffset) -> Pose {
        let rotation = Pose::default().with_angles((offset.angles % 360.0).as_vec3().into()).rotation;
        Pose { position: self.base.position + offset.translation, rotation: rotation * self.base.rotation }
    }
}
