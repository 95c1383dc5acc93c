//! Fabrics, in physical units that mean the same at any mesh resolution.

mod curve;
mod model;
mod presets;
mod properties;

pub(crate) use curve::CURVE_POINTS;
pub use curve::Curve;
pub use model::Model;
pub use properties::Fabric;
