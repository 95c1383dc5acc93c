//! Scene, fabric and pattern files, and the playback of a scene in a world. `docs/scenes.md` describes the format.
//!
//! A file named after a TOML table reads that table.

mod character;
mod checks;
mod clip;
mod cloth;
mod collider;
mod constraint;
mod definition;
mod document;
mod emitter;
mod fabric;
mod fields;
mod fit_checks;
mod follow;
mod garment;
mod garment_checks;
mod instantiate;
mod json_override;
mod keyed_settings;
mod keyed_value;
mod load;
mod looks;
mod own_copy;
mod panel;
mod pattern;
mod pin;
mod playback;
mod reader;
mod region;
mod rope_jelly;
mod selection;
mod summary;
mod top_level;
mod transform;
mod vertex_map;

pub use definition::Scene;
pub use playback::Playback;
