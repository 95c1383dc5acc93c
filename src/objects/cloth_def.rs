//! A cloth's settings.

use crate::error::{Error, Result, check_range, check_vector};
use crate::fabric::{Fabric, Model};
use crate::mesh::{ClothMesh, holes};
use crate::pose::Pose;
use crate::tuning::shared::ATMOSPHERIC_PRESSURE;

/// How a cloth starts. The default is cotton, at rest, where its mesh is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClothDef {
    /// What it is made of.
    pub fabric: Fabric,
    /// How its fabric is made into forces.
    pub model: Model,
    /// Places the mesh in the world.
    pub pose: Pose,
    /// In m/s.
    pub velocity: [f32; 3],
    /// About its centre of mass, in degrees a second about each world axis.
    pub angular_velocity: [f32; 3],
    /// Whether it is kept from passing through itself. True by default.
    pub self_collision: bool,
    /// A bit for each collision layer that it is on; the first alone by default. Two things collide
    /// if each is on a layer of the other's `mask`.
    pub layers: u32,
    /// A bit for each layer that it collides with; all by default.
    pub mask: u32,
    /// The share that it feels of its owner's acceleration, and of its travel through the air: 1 by
    /// default, and 0 to be carried along undisturbed. The owner is its [guide's](crate::World::follow), or else its oldest pin.
    pub inertia: f32,
    /// With a slack, a tether keeps each vertex within its distance along the cloth from the nearest
    /// held vertex, and this share more. None by default.
    #[doc(alias = "long_range_attachment")]
    pub tether_slack: Option<f32>,
    /// The pressure in its closed pieces above the air's, in pascals. It comes on over the cloth's first half second.
    pub pressure: f32,
    /// Whether each closed piece keeps its air, by Boyle's law. `pressure` is then that of the air in the shape that the
    /// cloth starts in; a sewn cloth is filled to it once its seams have closed. False by default.
    pub sealed: bool,
}

impl Default for ClothDef {
    fn default() -> Self {
        Self {
            fabric: Fabric::default(),
            model: Model::default(),
            pose: Pose::default(),
            velocity: [0.0; 3],
            angular_velocity: [0.0; 3],
            self_collision: true,
            layers: 1,
            mask: u32::MAX,
            inertia: 1.0,
            tether_slack: None,
            pressure: 0.0,
            sealed: false,
        }
    }
}

impl ClothDef {
    /// A cloth of this fabric.
    pub fn new(fabric: Fabric) -> Self {
        Self { fabric, ..Self::default() }
    }

    /// The same, placed at `pose`.
    #[must_use]
    pub fn with_pose(self, pose: Pose) -> Self {
        Self { pose, ..self }
    }

    /// Whether any two cloths of `defs` collide.
    pub(crate) fn any_pair_collides<'a>(defs: impl Iterator<Item = &'a Self>) -> bool {
        let (mut layers, mut masks, mut collides) = (0, 0, false);
        for def in defs {
            collides |= def.layers & masks != 0 && def.mask & layers != 0;
            (layers, masks) = (layers | def.layers, masks | def.mask);
        }
        collides
    }

    /// Whether any cloth of `defs` collides with itself or another.
    pub(crate) fn any_collides<'a>(defs: impl Iterator<Item = &'a Self> + Clone) -> bool {
        defs.clone().any(|def| def.self_collision) || Self::any_pair_collides(defs)
    }

    fn check_mass_spring(&self) -> Result<()> {
        let fabric = &self.fabric;
        let unsupported = [
            ("model", self.model != Model::default()),
            ("pressure", self.pressure != 0.0),
            ("sealed", self.sealed),
            ("tether_slack", self.tether_slack.is_some()),
            ("fabric", fabric.has_history_or_curves() || fabric.poisson != 0.0 || fabric.strain_limit.is_some()),
        ];
        let cause = "asks for more than a rope or jelly has, which is plain springs with mass, damping and friction";
        unsupported.iter().find(|(_, is_given)| *is_given).map_or(Ok(()), |(name, _)| Err(Error::invalid(name, cause)))
    }

    /// Where the smallest hole is, and the remedy.
    fn describe_holes(&self, mesh: &ClothMesh) -> String {
        let holes = holes(mesh.rest());
        let Some(hole) = holes.first() else { return "; close its holes".into() };
        let which =
            if holes.len() == 1 { "its hole".into() } else { format!("the smallest of its {} holes", holes.len()) };
        let panel = mesh.panels().iter().find(|panel| panel.vertices.contains(&hole.vertex));
        let of_panel = panel.map(|panel| format!(" of panel `{}`", panel.name)).unwrap_or_default();
        let remedy = match panel {
            _ if hole.is_junction => "three faces meet at an edge there, so make the flap or wall a cloth of its own",
            Some(_) => "sew it shut",
            None => "fill it with faces, or merge the vertices across it",
        };
        let position = self.pose.transform(hole.position);
        format!(
            ": {which} has {} edges, and passes vertex {}{of_panel} at {position:.4}; {remedy}",
            hole.edge_count, hole.vertex
        )
    }

    pub(crate) fn check(&self, mesh: &ClothMesh) -> Result<()> {
        check_range("inertia", self.inertia, 0.0, 1.0, "")?;
        check_range("tether_slack", self.tether_slack.unwrap_or(0.0), 0.0, 10.0, "")?;
        check_range("pressure", self.pressure, if self.sealed { -ATMOSPHERIC_PRESSURE } else { -1e6 }, 1e6, "Pa")?;
        if mesh.rest().mass_spring.is_some() {
            self.check_mass_spring()?;
        }
        if (self.sealed || self.pressure != 0.0) && !mesh.is_closed() {
            let cause =
                format!("needs a closed piece, but this cloth has a border in each{}", self.describe_holes(mesh));
            return Err(Error::invalid(if self.sealed { "sealed" } else { "pressure" }, cause));
        }
        self.fabric.check().and(self.model.check(&self.fabric, mesh.is_sewn()))?;
        self.pose.check()?;
        check_velocities(self.velocity, self.angular_velocity)
    }
}

pub(crate) fn check_velocities(velocity: [f32; 3], angular_velocity: [f32; 3]) -> Result<()> {
    check_vector("velocity", velocity, 1e4, "m/s")?;
    check_vector("angular_velocity", angular_velocity, 1e5, "degrees a second")
}
