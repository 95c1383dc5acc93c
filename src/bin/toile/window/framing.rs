//! A camera that eases back to keep all of the motion in view, until the user takes it over.

use eframe::egui::{Pos2, Rect, Vec2, pos2};
use glam::Vec3;

use crate::view::{Bounds, Camera};

#[derive(Clone, Copy, Default)]
pub struct Framing {
    pub camera: Camera,
    /// All that has been seen of the motion.
    seen: Option<Bounds>,
    taken_over: bool,
    has_settled: bool,
}

impl Framing {
    pub fn take_in(&mut self, now: Bounds) {
        // Cloth that travels far is followed instead.
        let all = self.seen.map(|seen| seen.join(now)).filter(|all| all.radius() < 4.0 * now.radius());
        self.seen = all.or(Some(now));
    }

    pub fn resume(&mut self) {
        (self.taken_over, self.seen) = (false, None);
    }

    /// `hold` keeps the camera still under a hand that is dragging.
    pub fn update(&mut self, aspect: f32, hold: bool) {
        let Some(seen) = self.seen else { return };
        self.camera.subject = seen;
        if !self.taken_over && !hold {
            let mut wanted = self.camera;
            wanted.frame(seen, aspect);
            let ease = if std::mem::replace(&mut self.has_settled, true) { 0.2 } else { 1.0 };
            self.camera.target = self.camera.target.lerp(wanted.target, ease);
            self.camera.distance += ease * (1.05 * wanted.distance - self.camera.distance);
        }
    }

    pub fn orbit(&mut self, points: Vec2) {
        self.camera.azimuth -= 0.008 * points.x;
        self.camera.elevation = (self.camera.elevation + 0.008 * points.y).clamp(-1.55, 1.55);
    }

    pub fn pan(&mut self, area: Rect, points: Vec2) {
        self.camera.target -= self.shift_at(self.camera.target, area, points);
        self.taken_over = true;
    }

    pub fn zoom(&mut self, factor: f32) {
        self.camera.distance = (self.camera.distance / factor).clamp(1e-3, 1e6);
        self.taken_over = true;
    }

    pub fn eye(&self) -> Vec3 {
        self.camera.target + self.camera.eye()
    }

    /// The direction of the ray through a point of the window, of unit depth.
    pub fn ray(&self, area: Rect, point: Pos2) -> Vec3 {
        let offset = (point - area.center()) * (2.0 * Camera::slope() / area.height());
        self.camera.rotation() * Vec3::new(offset.x, -offset.y, -1.0)
    }

    /// How far something at `position` must move to follow the pointer.
    pub fn shift_at(&self, position: Vec3, area: Rect, points: Vec2) -> Vec3 {
        let ahead = self.ray(area, area.center());
        (self.ray(area, area.center() + points) - ahead) * ahead.dot(position - self.eye())
    }

    /// None behind the camera.
    pub fn project(&self, area: Rect, position: Vec3) -> Option<Pos2> {
        let seen = self.camera.rotation().inverse() * (position - self.eye());
        let scale = area.height() / (2.0 * Camera::slope() * -seen.z);
        (seen.z < 0.0).then(|| pos2(seen.x * scale, -seen.y * scale) + area.center().to_vec2())
    }
}
