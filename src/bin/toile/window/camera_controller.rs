//! Orbit, pan and zoom, and automatic framing of the motion until the user pans or zooms.

use eframe::egui::{Pos2, Rect, Vec2, pos2};
use glam::Vec3;

use crate::view::{Aabb, Camera, FOLLOW_RATIO};

/// The fraction of the way to the framed view that the camera moves in one frame.
const SMOOTHING: f32 = 0.2;
/// The camera's distance, as a multiple of the smallest that shows the whole motion.
const FRAMING_MARGIN: f32 = 1.05;
/// In radians for each egui point of a drag.
const ORBIT_SPEED: f32 = 0.008;
/// In radians: just short of straight up or down.
const MAX_ELEVATION: f32 = 1.55;

#[derive(Clone, Copy, Default)]
pub struct CameraController {
    pub camera: Camera,
    /// The bounds of the motion so far.
    motion: Option<Aabb>,
    is_manual: bool,
    /// False until the first bounds have arrived, before which there is nothing to look at.
    pub is_initialised: bool,
}

impl CameraController {
    /// Adds the current bounds to the motion that is framed.
    pub fn include(&mut self, now: Aabb) {
        // The camera follows cloth that travels far, instead of framing its whole path.
        let all = self.motion.map(|motion| motion.union(now)).filter(|all| all.radius() < FOLLOW_RATIO * now.radius());
        self.motion = all.or(Some(now));
    }

    /// Returns to automatic framing.
    pub fn resume_framing(&mut self) {
        (self.is_manual, self.motion) = (false, None);
    }

    /// Eases the camera towards the framed view. `hold` keeps the camera still, as during a drag.
    pub fn update(&mut self, aspect: f32, hold: bool) {
        let Some(motion) = self.motion else { return };
        self.camera.subject = motion;
        if !self.is_manual && !hold {
            let mut goal = self.camera;
            goal.frame(motion, aspect);
            let smoothing = if std::mem::replace(&mut self.is_initialised, true) { SMOOTHING } else { 1.0 };
            self.camera.target = self.camera.target.lerp(goal.target, smoothing);
            self.camera.distance += smoothing * (FRAMING_MARGIN * goal.distance - self.camera.distance);
        }
    }

    pub fn orbit(&mut self, drag: Vec2) {
        self.camera.azimuth -= ORBIT_SPEED * drag.x;
        self.camera.elevation = (self.camera.elevation + ORBIT_SPEED * drag.y).clamp(-MAX_ELEVATION, MAX_ELEVATION);
    }

    pub fn pan(&mut self, area: Rect, drag: Vec2) {
        self.camera.target -= self.drag_translation(self.camera.target, area, drag);
        self.is_manual = true;
    }

    pub fn zoom(&mut self, factor: f32) {
        self.camera.distance = (self.camera.distance / factor).clamp(1e-3, 1e6);
        self.is_manual = true;
    }

    pub fn eye(&self) -> Vec3 {
        self.camera.target + self.camera.eye()
    }

    /// The direction of the ray through a point of the window, scaled to unit depth.
    pub fn ray(&self, area: Rect, point: Pos2) -> Vec3 {
        let offset = (point - area.center()) * (2.0 * Camera::tan_half_fov() / area.height());
        self.camera.rotation() * Vec3::new(offset.x, -offset.y, -1.0)
    }

    /// The world-space translation that keeps a point at `position` under a pointer that moves by `drag`.
    pub fn drag_translation(&self, position: Vec3, area: Rect, drag: Vec2) -> Vec3 {
        let ahead = self.ray(area, area.center());
        (self.ray(area, area.center() + drag) - ahead) * ahead.dot(position - self.eye())
    }

    /// The window coordinates of a world-space point, or `None` if the point is behind the camera.
    pub fn project(&self, area: Rect, position: Vec3) -> Option<Pos2> {
        let in_view = self.camera.rotation().inverse() * (position - self.eye());
        let scale = area.height() / (2.0 * Camera::tan_half_fov() * -in_view.z);
        (in_view.z < 0.0).then(|| pos2(in_view.x * scale, -in_view.y * scale) + area.center().to_vec2())
    }
}
