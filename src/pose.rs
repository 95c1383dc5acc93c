//! Rigid transforms.

use glam::{DQuat, DVec3};

use crate::error::{Error, Result, check_range};
use crate::tuning::shared::MAX_COORDINATE;

/// A rotation, then a translation. The default leaves a thing where it is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    pub(crate) position: DVec3,
    pub(crate) rotation: DQuat,
}

impl Pose {
    /// Unrotated, at a position in metres.
    pub fn at(position: [f32; 3]) -> Self {
        Self::at_f64(position.map(f64::from))
    }

    /// As [`Pose::at`], for things that must move smoothly kilometres from the origin.
    pub fn at_f64(position: [f64; 3]) -> Self {
        Self { position: position.into(), rotation: DQuat::IDENTITY }
    }

    /// The same position, with a rotation given as a quaternion `[x, y, z, w]`.
    #[must_use]
    pub fn with_rotation(self, quaternion: [f32; 4]) -> Self {
        let rotation = DQuat::from_array(quaternion.map(f64::from));
        Self { rotation: rotation / rotation.length(), ..self }
    }

    /// The same position, turned about x, then y, then z, in degrees.
    #[must_use]
    pub fn with_angles(self, degrees: [f32; 3]) -> Self {
        let [x, y, z] = degrees.map(|angle| f64::from(angle).to_radians());
        let rotation = DQuat::from_rotation_z(z) * DQuat::from_rotation_y(y) * DQuat::from_rotation_x(x);
        Self { rotation, ..self }
    }

    /// The position, in metres.
    pub fn position(&self) -> [f32; 3] {
        self.position.as_vec3().into()
    }

    /// The rotation, as a unit quaternion `[x, y, z, w]`.
    pub fn rotation(&self) -> [f32; 4] {
        self.rotation.as_quat().into()
    }

    pub(crate) fn transform(&self, point: DVec3) -> DVec3 {
        self.position + self.rotation * point
    }

    #[cfg(feature = "scene")]
    pub(crate) fn untransform(&self, point: DVec3) -> DVec3 {
        self.rotation.inverse() * (point - self.position)
    }

    /// The translation, and the shorter rotation as axis times angle, that lead to `end`.
    pub(crate) fn motion_to(&self, end: &Self) -> (DVec3, DVec3) {
        let relative = end.rotation * self.rotation.inverse();
        let shorter = if relative.w < 0.0 { -relative } else { relative };
        let axis = shorter.xyz();
        let angle = 2.0 * axis.length().atan2(shorter.w);
        (end.position - self.position, axis.normalize_or_zero() * angle)
    }

    /// This pose after the rigid motion that takes `start` to `end`.
    pub(crate) fn transformed_by(&self, start: &Self, end: &Self) -> Self {
        let relative = end.rotation * start.rotation.inverse();
        Self {
            position: end.position + relative * (self.position - start.position),
            rotation: (relative * self.rotation).normalize(),
        }
    }

    pub(crate) fn moved(&self, translation: DVec3, rotation: DVec3) -> Self {
        Self { position: self.position + translation, rotation: DQuat::from_scaled_axis(rotation) * self.rotation }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let limit = f64::from(MAX_COORDINATE);
        for coordinate in self.position.to_array() {
            check_range("position", coordinate, -limit, limit, "m")?;
        }
        if !self.rotation.is_finite() {
            return Err(Error::invalid("rotation", "must be finite, and as a quaternion not zero"));
        }
        Ok(())
    }
}
