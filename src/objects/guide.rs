//! Guides and leashes: a cloth's skinning targets, and its maximum distances and backstops from them.

use std::sync::Arc;

use crate::error::{Result, check_range};
use crate::handle::{ColliderId, PinId, SkeletonId};
use crate::mesh::{ClothMesh, Skin, check_entries};

/// What gives each vertex of a cloth its animated place. Its skeleton or collider is the cloth's owner.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(alias = "SkinningTarget")]
pub enum Guide {
    /// A skin on a skeleton. A cloth that has not yet moved starts in that pose, and not at its own.
    Skin(SkeletonId, Arc<Skin>),
    /// The nearest face of a mesh collider, skinned or not. Each vertex keeps the place over it that
    /// it has when the next step begins, or when the cloth has been sewn.
    Surface(ColliderId),
}

/// How near its guide a cloth must keep. Each list has one entry for each of the input's vertices,
/// one for all, or none. The default leaves the cloth free.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("MaxDistance", "Backstop", "SkinnedConstraint"))]
pub struct Leash {
    /// How far a vertex may go from its guide, in metres. At 0 the guide holds it, as a pin would;
    /// infinity is no limit.
    pub max_distance: Vec<f32>,
    /// How far it may go behind its guide, in metres: against a skin's normal, or towards a surface.
    pub backstop: Vec<f32>,
    /// The backstop is a ball, so that cloth can swing round it. Its radius is 10 m by default.
    pub backstop_radius: f32,
    /// Whether a skin's backstop is on the side that its normals point to, as for a mesh wound inwards.
    pub backstop_in_front: bool,
    /// How much of the guide's place is shown instead of the simulated one, from 0 to 1. Only the
    /// output is blended, so it can cross what the simulation does not.
    pub blend: Vec<f32>,
}

impl Default for Leash {
    fn default() -> Self {
        Self {
            max_distance: Vec::new(),
            backstop: Vec::new(),
            backstop_radius: 10.0,
            backstop_in_front: false,
            blend: Vec::new(),
        }
    }
}

impl Leash {
    /// With these maximum distances, and nothing else.
    pub fn new(max_distance: Vec<f32>) -> Self {
        Self { max_distance, ..Self::default() }
    }

    pub(crate) fn check(&self, mesh: &ClothMesh) -> Result<()> {
        let lists = [
            ("max_distance", &self.max_distance, f32::INFINITY, "m"),
            ("backstop", &self.backstop, f32::INFINITY, "m"),
            ("blend", &self.blend, 1.0, ""),
        ];
        for (name, values, max, unit) in lists {
            if values.len() > 1 {
                check_entries(name, values.len(), mesh.positions().len())?;
            }
            values.iter().try_for_each(|&value| check_range(name, value, 0.0, max, unit))?;
        }
        check_range("backstop_radius", self.backstop_radius, 1e-3, 100.0, "m")
    }

    /// An input vertex's maximum distance, backstop and blend, where it has them.
    pub(crate) fn at(&self, input: u32) -> [Option<f32>; 3] {
        let value =
            |values: &Vec<f32>| values.get(input as usize).or(values.first()).copied().filter(|x| x.is_finite());
        [&self.max_distance, &self.backstop, &self.blend].map(value)
    }
}

/// How one cloth follows its guide.
#[derive(Clone)]
pub(crate) struct Follower {
    pub guide: Guide,
    pub leash: Leash,
    /// A pin that moves as the guide's owner does, and holds the vertices whose maximum distance is zero.
    pub pin: PinId,
    /// False until the cloth's next step, and while it is being sewn.
    pub is_active: bool,
}
