//! The arguments of `toile bake`.

use std::path::PathBuf;

use clap::Args;

use super::images::ImageOptions;
use crate::scene_options::SceneOptions;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    pub scene: SceneOptions,
    /// Write a .pc2, .mdd, .glb, .usda, .obj, .png or .gif; #### in an .obj's or .png's name gives a file a frame
    #[arg(short, long = "output", value_name = "FILE", required_unless_present_any = ["report", "snapshot", "vat"])]
    pub outputs: Vec<PathBuf>,
    /// Write vertex animation textures for a game: this still .glb, with its frames in images beside it
    #[arg(long, value_name = "FILE")]
    pub vat: Option<PathBuf>,
    /// Simulate this many frames instead of the scene's own number
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=100_000_000))]
    pub frames: Option<u32>,
    /// End as soon as no vertex moves faster than 1 cm/s
    #[arg(long)]
    pub until_rest: bool,
    /// Write the cost and the warnings as JSON
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Write the last frame's state, for --resume
    #[arg(long, value_name = "FILE")]
    pub snapshot: Option<PathBuf>,
    /// Resume from a snapshot of this scene, keeping the earlier frames of .pc2 and .mdd outputs
    #[arg(long, value_name = "FILE")]
    pub resume: Option<PathBuf>,
    /// Add the colliders and characters, with their motion, to .glb, .usda and .obj files
    #[arg(long)]
    pub with_colliders: bool,
    /// Write meshes under their own names and with their own polygons, not as cloth_N in triangles
    #[arg(long)]
    pub keep_source: bool,
    #[command(flatten)]
    pub images: ImageOptions,
}
