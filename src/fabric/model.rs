//! The force models that discretise a fabric.

use super::properties::Fabric;
use crate::error::{Error, Result};

/// The force model of a cloth. Each model takes its constants from the same [`Fabric`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// Orthotropic triangles and plate bending, which converge on any mesh.
    #[default]
    Continuum,
    /// The stretch, shear and bend springs of Provot (1995).
    Springs,
    /// The model of Choi and Ko (2002): springs that resist only tension, and arcs that buckle.
    BucklingSprings,
    /// The primal formulation of Terzopoulos et al. (1987): energy from the change in the metric and curvature tensors.
    Metric,
    /// A rigid reference shape with a linear elastic displacement. For stiff sheets that bend little.
    Hybrid,
}

impl Model {
    /// Every model, with the name that scene files use.
    pub const NAMES: &[(&str, Self)] = &[
        ("continuum", Self::Continuum),
        ("springs", Self::Springs),
        ("buckling-springs", Self::BucklingSprings),
        ("metric", Self::Metric),
        ("hybrid", Self::Hybrid),
    ];

    pub(crate) fn has_springs(self) -> bool {
        matches!(self, Self::Springs | Self::BucklingSprings)
    }

    /// Checks that the model supports this fabric, and a sewn rest shape if `is_sewn`.
    pub(crate) fn check(self, fabric: &Fabric, is_sewn: bool) -> Result<()> {
        let reason = match self {
            Self::Continuum | Self::Metric => return Ok(()),
            _ if is_sewn => "takes its rest shape in space, which a pattern does not have until it is sewn",
            Self::Hybrid if fabric.has_history_or_curves() => {
                "is linear, so it takes no curves, `hysteresis` or `yield_curvature`"
            }
            _ if fabric.has_history_or_curves() => {
                "has plain springs, so it takes no curves, `hysteresis` or `yield_curvature`"
            }
            _ if self.has_springs() && fabric.poisson != 0.0 => {
                "has springs, whose contraction the mesh decides, so it takes no `poisson`"
            }
            _ => return Ok(()),
        };
        let name = Self::NAMES.iter().find(|(_, model)| *model == self).map_or("", |(name, _)| name);
        Err(Error::invalid("model", format!("is {name}, which {reason}; use continuum or metric")))
    }
}
