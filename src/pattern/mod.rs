//! Sewing patterns: flat panels and their seams, checked and made into one cloth mesh on the CPU.

mod arrangement;
mod assembly;
mod builder;
mod definition;
mod field_path;
mod gather;
mod layout;
mod meshing;
mod narrowing;
mod outline;
mod panel;
mod panel_builder;
mod placed_panel;
mod polyline;
mod seam;
mod seam_checks;
mod sheet;
mod silhouette;
mod triangulate;
mod tutte;

pub(crate) use arrangement::Surroundings;
pub use builder::Pattern;
pub(crate) use builder::PatternBuilder;
pub use definition::{
    BandDef, DartDef, EdgeCurve, EdgeDef, EdgeRef, HoleDef, PanelDef, PatternDef, SeamDef, SeamDirection,
};
pub(crate) use field_path::{FieldPath, PathStep};
pub(crate) use placed_panel::PlacedPanel;
