//! Sewing patterns: flat panels and their seams, checked and made into one cloth mesh on the CPU.

mod builder;
mod definition;
mod field_path;
mod meshing;
mod outline;
mod panel;
mod panel_builder;
mod polyline;
mod seam;
mod triangulate;

pub use builder::Pattern;
pub(crate) use builder::PatternBuilder;
pub use definition::{
    BandDef, DartDef, EdgeCurve, EdgeDef, EdgeRef, HoleDef, PanelDef, PatternDef, SeamDef, SeamDirection,
};
pub(crate) use field_path::{FieldPath, PathStep};
