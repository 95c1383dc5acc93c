//! `toile bake`: simulates a scene, and passes each frame to the outputs.

mod cache;
mod gif;
mod images;
mod mesh_animation;
mod obj_frames;
mod options;
mod point_cache;
mod read_pixels;
mod resume;
mod run;
mod simulate;
mod sink;
mod spool;

pub use options::Options;
pub use run::run;
