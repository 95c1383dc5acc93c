//! The arguments that name a scene, shared by `view`, `bake` and `check`.

use std::path::PathBuf;

use clap::Args;
use toile::{Gpu, Scene};

#[derive(Args, Clone)]
pub struct SceneOptions {
    /// A TOML scene, a built-in scene's name, a mesh file to drop on a floor, or a pattern for --on
    pub scene: PathBuf,
    /// Sew the pattern (.json or .toml) on this body: a mesh file, or `mannequin`. A bake then ends at rest
    #[arg(long = "on", value_name = "BODY")]
    pub body: Option<PathBuf>,
    /// Override a value of the scene, such as cloth.0.fabric=silk
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<String>,
}

impl SceneOptions {
    /// A scene with no overrides.
    pub fn new(scene: impl Into<PathBuf>) -> Self {
        Self { scene: scene.into(), body: None, overrides: Vec::new() }
    }

    /// Loads the scene, and prints its warnings. A cloth that is too large for `gpu` is refused at once.
    pub fn load(&self, gpu: Option<&Gpu>) -> toile::Result<Scene> {
        let scene = match (&self.body, gpu) {
            (Some(body), _) => Scene::dressing(&self.scene, body, &self.overrides)?,
            (None, Some(gpu)) => Scene::load_for(&gpu.device.limits(), &self.scene, &self.overrides)?,
            (None, None) => Scene::load_with(&self.scene, &self.overrides)?,
        };
        scene.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
        Ok(scene)
    }
}
