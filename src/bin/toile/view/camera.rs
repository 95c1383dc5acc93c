//! A camera that orbits its target.

use glam::camera::rh::proj::directx;
use glam::{Mat4, Quat, Vec3};

use super::Bounds;

const FIELD_OF_VIEW: f32 = 0.55;

#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub target: Vec3,
    pub distance: f32,
    /// In radians: round from +z towards +x, and above the horizon.
    pub azimuth: f32,
    pub elevation: f32,
    /// What it last framed, which is where shadows are cast.
    pub subject: Bounds,
}

impl Default for Camera {
    fn default() -> Self {
        Self::from_angles([30.0, 20.0])
    }
}

impl Camera {
    pub fn from_angles(degrees: [f32; 2]) -> Self {
        let [azimuth, elevation] = degrees.map(f32::to_radians);
        Self { target: Vec3::ZERO, distance: 4.0, azimuth, elevation, subject: Bounds::around(Vec3::ZERO, 1.0) }
    }

    /// Half the picture's height, at unit depth.
    pub fn slope() -> f32 {
        (FIELD_OF_VIEW / 2.0).tan()
    }

    pub fn rotation(&self) -> Quat {
        Quat::from_rotation_y(self.azimuth) * Quat::from_rotation_x(-self.elevation)
    }

    /// From the target.
    pub fn eye(&self) -> Vec3 {
        self.rotation() * Vec3::Z * self.distance
    }

    /// Comes as near as it can with all of `subject` in view.
    pub fn frame(&mut self, subject: Bounds, aspect: f32) {
        let slope = Self::slope() * 0.96;
        let needed = subject.corners().map(|corner| {
            let seen = self.rotation().inverse() * (corner - subject.centre());
            seen.z + (seen.x.abs() / aspect).max(seen.y.abs()) / slope
        });
        self.distance = needed.into_iter().fold(1.5 * subject.radius(), f32::max);
        self.target = subject.centre();
        self.subject = subject;
    }

    /// For points relative to the target, which keeps a far-off scene steady.
    pub fn view_projection(&self, aspect: f32) -> Mat4 {
        let view = Mat4::from_rotation_translation(self.rotation(), self.eye()).inverse();
        directx::perspective_infinite_reverse(FIELD_OF_VIEW, aspect, 0.01 * self.distance) * view
    }

    /// Towards the light, which stays over the camera's left shoulder.
    pub fn light(&self) -> Vec3 {
        Quat::from_rotation_y(self.azimuth) * Vec3::new(-0.6, 0.75, 0.45).normalize()
    }

    /// The light's view of the subject, for points relative to the target.
    pub fn light_projection(&self) -> Mat4 {
        let radius = self.subject.radius() * 1.1;
        let view = glam::camera::rh::view::look_to_mat4(self.subject.centre() - self.target, -self.light(), Vec3::Y);
        directx::orthographic(-radius, radius, -radius, radius, -4.0 * radius, 4.0 * radius) * view
    }
}
