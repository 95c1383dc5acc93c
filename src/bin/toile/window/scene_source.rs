//! Where the native window's scenes come from: the gallery, dropped files, and files that are saved again.

use eframe::egui;
use toile::{Gpu, Scene};

use super::file_watcher::FileWatcher;
use crate::scene_options::SceneOptions;

pub struct SceneSource {
    name: String,
    /// Watches the scene that was last requested. If that scene has an error, an older one is still running.
    watcher: FileWatcher,
}

impl SceneSource {
    pub fn new(options: SceneOptions, scene: &Scene) -> Self {
        Self { name: options.scene.display().to_string(), watcher: FileWatcher::new(options, scene.files()) }
    }

    /// Of the scene that last loaded.
    pub fn name(&self) -> String {
        self.name.clone()
    }

    /// Loads the scene that the user has asked for in this frame, if any. `clicked` is a name in the gallery.
    pub fn poll(&mut self, context: &egui::Context, gpu: &Gpu, clicked: Option<&str>) -> Option<toile::Result<Scene>> {
        let dropped = context.input(|input| input.raw.dropped_files.first().map(|file| SceneOptions::new(file.path())));
        let options = dropped.or(clicked.map(SceneOptions::new)).or_else(|| self.watcher.poll())?;
        let scene = options.load(Some(gpu));
        match &scene {
            Ok(scene) => *self = Self::new(options, scene),
            Err(error) => self.watcher.watch_failed(options, error),
        }
        Some(scene)
    }
}
