//! A camera that orbits its target.

use glam::camera::rh::proj::directx;
use glam::{Mat4, Quat, Vec3};

use super::Aabb;

/// Vertical, in radians.
const FIELD_OF_VIEW: f32 = 0.55;
/// The camera follows the cloth once the radius of the whole motion is this multiple of the cloth's own.
pub const FOLLOW_RATIO: f32 = 4.0;

#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub target: Vec3,
    pub distance: f32,
    /// In radians about y, from +z towards +x.
    pub azimuth: f32,
    /// In radians above the horizon.
    pub elevation: f32,
    /// The box that was last framed. The shadow map covers this box.
    pub subject: Aabb,
}

impl Default for Camera {
    fn default() -> Self {
        Self::from_angles([30.0, 20.0])
    }
}

impl Camera {
    pub fn from_angles(degrees: [f32; 2]) -> Self {
        let [azimuth, elevation] = degrees.map(f32::to_radians);
        Self { target: Vec3::ZERO, distance: 4.0, azimuth, elevation, subject: Aabb::around(Vec3::ZERO, 1.0) }
    }

    /// The tangent of half the field of view: half the image's height at unit depth.
    pub fn tan_half_fov() -> f32 {
        (FIELD_OF_VIEW / 2.0).tan()
    }

    pub fn rotation(&self) -> Quat {
        Quat::from_rotation_y(self.azimuth) * Quat::from_rotation_x(-self.elevation)
    }

    /// The camera's position, relative to the target.
    pub fn eye(&self) -> Vec3 {
        self.rotation() * Vec3::Z * self.distance
    }

    /// Moves the camera to the smallest distance at which all of `subject` is in view.
    pub fn frame(&mut self, subject: Aabb, aspect: f32) {
        let slope = Self::tan_half_fov() * 0.96;
        let distances = subject.corners().map(|corner| {
            let in_view = self.rotation().inverse() * (corner - subject.centre());
            in_view.z + (in_view.x.abs() / aspect).max(in_view.y.abs()) / slope
        });
        self.distance = distances.into_iter().fold(1.5 * subject.radius(), f32::max);
        self.target = subject.centre();
        self.subject = subject;
    }

    /// The matrix for points relative to the target, which keeps precision in a scene far from the origin.
    pub fn view_projection(&self, aspect: f32) -> Mat4 {
        let view = Mat4::from_rotation_translation(self.rotation(), self.eye()).inverse();
        directx::perspective_infinite_reverse(FIELD_OF_VIEW, aspect, 0.01 * self.distance) * view
    }

    /// The direction to the key light, which stays above, behind and left of the camera.
    pub fn light(&self) -> Vec3 {
        Quat::from_rotation_y(self.azimuth) * Vec3::new(-0.6, 0.75, 0.45).normalize()
    }

    /// The shadow map's view-projection matrix, for points relative to the target.
    pub fn light_projection(&self) -> Mat4 {
        let radius = self.subject.radius() * 1.1;
        let view = glam::camera::rh::view::look_to_mat4(self.subject.centre() - self.target, -self.light(), Vec3::Y);
        directx::orthographic(-radius, radius, -radius, radius, -4.0 * radius, 4.0 * radius) * view
    }
}
