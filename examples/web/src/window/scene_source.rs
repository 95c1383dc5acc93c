//! Where the page's scenes come from: the built-in gallery.

use eframe::egui;
use toile::{Gpu, Result, Scene};

pub struct SceneSource(pub String);

impl SceneSource {
    /// Of the scene that last loaded.
    pub fn name(&self) -> String {
        self.0.clone()
    }

    /// Loads the scene whose name was `clicked` in this frame, if any.
    pub fn poll(&mut self, _: &egui::Context, _: &Gpu, clicked: Option<&str>) -> Option<Result<Scene>> {
        self.0 = clicked?.into();
        Some(Scene::load(&self.0))
    }
}
