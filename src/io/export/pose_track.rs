//! An object's pose in each frame, as keys for glTF and USD.

use glam::Vec4;

use crate::pose::Pose;

/// Values that hold a single key for as long as they are all the same.
#[derive(Clone, Default)]
pub(super) struct Keys<T> {
    values: Vec<T>,
    count: usize,
}

impl<T: Clone + PartialEq> Keys<T> {
    pub fn push(&mut self, value: T) {
        if self.values.len() != 1 || self.values[0] != value {
            if let [only] = &self.values[..] {
                self.values = vec![only.clone(); self.count];
            }
            self.values.push(value);
        }
        self.count += 1;
    }

    /// One for each frame, or one for all.
    pub fn values(&self) -> &[T] {
        &self.values
    }
}

impl Keys<[f32; 4]> {
    /// Keeps each quaternion on the side of the last, so that readers interpolate the short way.
    pub fn push_rotation(&mut self, rotation: [f32; 4]) {
        let rotation = Vec4::from(rotation).normalize_or(Vec4::W);
        let is_opposed = self.values.last().is_some_and(|&last| rotation.dot(last.into()) < 0.0);
        self.push((if is_opposed { -rotation } else { rotation }).into());
    }
}

#[derive(Default)]
pub(super) struct PoseTrack {
    translations: Keys<[f32; 3]>,
    rotations: Keys<[f32; 4]>,
}

impl PoseTrack {
    pub fn push(&mut self, pose: Pose) {
        self.translations.push(pose.position());
        self.rotations.push_rotation(pose.rotation());
    }

    pub fn translations(&self) -> &[[f32; 3]] {
        self.translations.values()
    }

    pub fn rotations(&self) -> &[[f32; 4]] {
        self.rotations.values()
    }

    pub fn is_identity(&self) -> bool {
        self.translations() == [[0.0; 3]] && self.rotations() == [[0.0, 0.0, 0.0, 1.0]]
    }
}
