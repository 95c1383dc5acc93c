//! Free rigid bodies: the colliders that have a mass.

use glam::DVec3;

use super::collider_def::ColliderDef;
use super::shape::Shape;
use crate::compute::{Allocation, Buffers, Counts};
use crate::error::{Error, Result};
use crate::mesh::{CollisionGeometry, LEAF_CLOSED, MassProperties};
use crate::pose::Pose;

/// Where a rigid body is, and how it moves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct BodyState {
    /// Of its collider's frame.
    pub pose: Pose,
    /// Of its centre of mass, in m/s.
    pub velocity: [f32; 3],
    /// In degrees a second about each world axis.
    pub angular_velocity: [f32; 3],
    /// Whether it sleeps.
    pub is_asleep: bool,
}

pub(crate) struct Body {
    pub mass: f32,
    pub properties: MassProperties,
    /// The tile that holds its two rows of the linear system.
    pub allocation: Allocation,
    /// False until the GPU has its starting state.
    pub has_started: bool,
    /// A step has written its pose.
    pub is_shown: bool,
    /// What the host has set since the last upload. The velocities are linear and angular.
    pub new_pose: Option<Pose>,
    pub new_velocities: Option<[[f32; 3]; 2]>,
}

impl Body {
    /// None for a collider with no mass. The body has no tile yet.
    pub fn of(def: &ColliderDef, geometry: &CollisionGeometry) -> Result<Option<Self>> {
        let Some(mass) = def.mass else { return Ok(None) };
        let no_area =
            || Error::invalid("mass", "needs a mesh with some area to spread over, but all its faces are lines");
        let properties = mass_properties(&def.shape, geometry).ok_or_else(no_area)?;
        let allocation = Allocation { tiles: 0..0, corners: 0..0, hinges: 0..0, outputs: 0..0 };
        let mut body = Self {
            mass,
            properties,
            allocation,
            has_started: false,
            is_shown: false,
            new_pose: None,
            new_velocities: None,
        };
        body.restart(def);
        Ok(Some(body))
    }

    pub fn allocate(&mut self, buffers: &mut Buffers) -> Result<()> {
        buffers.allocate(&Counts { tiles: 1, ..Counts::outputs(0) }).map(|allocation| self.allocation = allocation)
    }

    pub fn restart(&mut self, def: &ColliderDef) {
        self.has_started = false;
        (self.new_pose, self.new_velocities) = (Some(def.pose), Some([def.velocity, def.angular_velocity]));
    }

    /// The first of its rows.
    pub fn row(&self) -> u32 {
        self.allocation.first_vertex()
    }
}

/// A mesh's mass fills its closed pieces. One that has none is a shell.
fn mass_properties(shape: &Shape, geometry: &CollisionGeometry) -> Option<MassProperties> {
    if !matches!(shape, Shape::Mesh(_)) {
        let surface = shape.surface()?;
        let corner = |vertex: u32| DVec3::from(surface.positions()[vertex as usize].map(f64::from));
        let triangles: Vec<_> = surface.triangles().iter().map(|triangle| triangle.map(corner)).collect();
        return MassProperties::solid(&triangles).map(|solid| MassProperties { centre: DVec3::ZERO, ..solid });
    }
    let triangles = |features: u32| -> Vec<_> {
        let leaves = geometry.bvh_leaves.iter().filter(|leaf| leaf.features & features == features);
        leaves.map(|leaf| leaf.corners.map(|corner| geometry.positions[corner as usize])).collect()
    };
    MassProperties::solid(&triangles(LEAF_CLOSED)).or_else(|| MassProperties::shell(&triangles(0)))
}

pub(crate) fn not_a_body() -> Error {
    Error::invalid("body", "is a collider with no `mass`, so it is no rigid body; add it with one")
}
