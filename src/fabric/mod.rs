//! Fabrics, in physical units that mean the same at any mesh resolution.

mod curve;
mod model;
mod presets;
mod properties;
#[cfg(feature = "scene")]
mod strip_tests;

pub(crate) use curve::CURVE_POINTS;
pub use curve::Curve;
pub use model::Model;
pub use properties::Fabric;
#[cfg(feature = "scene")]
pub(crate) use strip_tests::{StripTest, shear_from_bias};
