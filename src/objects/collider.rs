//! Solid things that cloth rests on and slides over.

use std::ops::Range;

use super::deform::Deformation;
use super::track::KinematicTarget;
use super::{ColliderId, Shape, SkeletonId, World};
use crate::error::{Error, Result, check_range};
use crate::mesh::{CollisionGeometry, LEAF_CLOSED, Skin, aabb};
use crate::pose::Pose;
use crate::solve::{BufferId, layout};

/// Coefficients of Coulomb friction.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Friction {
    /// For cloth at rest on the collider.
    pub static_coefficient: f32,
    /// For cloth that slides.
    pub kinetic_coefficient: f32,
}

impl Friction {
    /// Different coefficients at rest and when sliding. `Friction::from(0.5)` gives both the same.
    pub fn new(static_coefficient: f32, kinetic_coefficient: f32) -> Self {
        Self { static_coefficient, kinetic_coefficient }
    }
}

impl From<f32> for Friction {
    fn from(coefficient: f32) -> Self {
        Self::new(coefficient, coefficient)
    }
}

/// A soft collider's response, after Güdükbay: cloth that has sunk in by d is pushed out with
/// `pressure` · (e<sup>d / `depth`</sup> - 1).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Softness {
    /// In pascals; 10 by default.
    pub pressure: f32,
    /// In metres; 0.01 by default.
    pub depth: f32,
}

impl Softness {
    /// From a pressure in pascals and a depth in metres.
    pub fn new(pressure: f32, depth: f32) -> Self {
        Self { pressure, depth }
    }

    pub(crate) fn check(&self) -> Result<()> {
        check_range("pressure", self.pressure, 1e-3, 1e9, "Pa").and(check_range("depth", self.depth, 1e-5, 100.0, "m"))
    }
}

impl Default for Softness {
    fn default() -> Self {
        Self::new(10.0, 0.01)
    }
}

/// A collider: something that cloth cannot move.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ColliderDef {
    /// Its shape.
    pub shape: Shape,
    /// Where it is.
    pub pose: Pose,
    /// Its friction. By default each cloth's own fabric decides.
    pub friction: Option<Friction>,
    /// With a softness, cloth sinks into it, and can be pushed through. By default it is hard.
    pub softness: Option<Softness>,
    /// A bit for each collision layer that it is on, as [`ClothDef::layers`](crate::ClothDef::layers).
    pub layers: u32,
    /// A bit for each layer that it collides with.
    pub mask: u32,
    /// Whether each step measures what [`World::read_collider_force`] reads. False by default.
    pub reports_force: bool,
}

impl ColliderDef {
    /// This shape, at the origin.
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            pose: Pose::default(),
            friction: None,
            softness: None,
            layers: 1,
            mask: u32::MAX,
            reports_force: false,
        }
    }

    /// The same, placed at `pose`.
    #[must_use]
    pub fn with_pose(self, pose: Pose) -> Self {
        Self { pose, ..self }
    }

    /// The same, with a friction of its own.
    #[must_use]
    pub fn with_friction(self, friction: impl Into<Friction>) -> Self {
        Self { friction: Some(friction.into()), ..self }
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.shape.check()?;
        self.pose.check()?;
        self.softness.as_ref().map_or(Ok(()), Softness::check)?;
        let Some(Friction { static_coefficient, kinetic_coefficient }) = self.friction else { return Ok(()) };
        check_range("friction", static_coefficient, 0.0, 100.0, "")?;
        check_range("friction", kinetic_coefficient, 0.0, static_coefficient, "when sliding: no more than at rest")
    }
}

pub(super) struct Collider {
    pub def: ColliderDef,
    pub track: KinematicTarget,
    pub geometry: CollisionGeometry,
    /// Some piece of its hull has an inside.
    pub is_closed: bool,
    /// The radius of a ball that holds it.
    pub size: f64,
    /// Its place in the table of shape points.
    pub collider_vertices: Range<u32>,
    pub deformation: Deformation,
    pub skin: Option<(SkeletonId, Skin)>,
}

impl Collider {
    /// With no place for its points yet.
    pub fn new(def: ColliderDef, track: KinematicTarget) -> Self {
        let geometry = def.shape.collision_geometry();
        let is_closed = geometry.bvh_leaves.iter().any(|leaf| leaf.features & LEAF_CLOSED != 0);
        let [low, high] = aabb(geometry.positions.iter().copied());
        let size = if def.shape == Shape::Plane {
            f64::INFINITY
        } else {
            low.distance(high) / 2.0 + f64::from(def.shape.solid().radius)
        };
        Self {
            def,
            track,
            geometry,
            is_closed,
            size,
            collider_vertices: 0..0,
            deformation: Deformation::default(),
            skin: None,
        }
    }

    /// How many times half its radius it is to move in the next frame.
    pub fn haste(&self) -> f64 {
        2.0 * self.track.interpolated.position.distance(self.track.target.position) / self.size.max(1e-6)
    }

    pub fn skeleton(&self) -> Option<SkeletonId> {
        self.skin.as_ref().map(|(skeleton, _)| *skeleton)
    }

    pub fn check_unskinned(&self) -> Result<()> {
        let skinned = || {
            Error::invalid("collider", "is skinned, so its skeleton moves it; call `move_skeleton` or `pose_joints`")
        };
        self.skin.is_none().then_some(()).ok_or_else(skinned)
    }

    pub fn restart(&mut self) {
        self.track.restart();
        self.deformation = Deformation::default();
    }

    pub fn record(&self) -> layout::Collider {
        let def = &self.def;
        layout::Collider {
            motion: self.track.motion(),
            solid: def.shape.solid(),
            friction: def
                .friction
                .map_or([-1.0; 2], |friction| [friction.static_coefficient, friction.kinetic_coefficient]),
            softness: def.softness.map_or([0.0; 2], |softness| [softness.pressure, softness.depth]),
            layers: def.layers,
            mask: def.mask,
            reaction_slot: layout::NONE,
            ..Default::default()
        }
    }
}

impl World {
    /// The colliders, then their cores, which hold no vertex.
    pub(super) fn write_colliders(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let record = |index: u32, collider: &Collider| layout::Collider {
            reaction_slot: if collider.def.reports_force { index } else { layout::NONE },
            ..collider.record()
        };
        let colliders = (0..).zip(self.colliders.iter()).map(|(index, (_, collider))| record(index, collider));
        let solid = layout::Sdf { kind: layout::SDF_MESH, ..Default::default() };
        let cores = self.cores().map(|(_, index, collider)| layout::Collider { solid, ..record(index, collider) });
        let records: Vec<_> = colliders.chain(cores).collect();
        self.buffers.replace(encoder, BufferId::Colliders, &records);
    }

    /// Adds a collider.
    pub fn add_collider(&mut self, def: &ColliderDef) -> Result<ColliderId> {
        def.check()?;
        let mut collider = Collider::new(def.clone(), KinematicTarget::new(def.pose));
        self.check_contact_room(
            &self.colliders,
            [collider.geometry.bvh_leaves.len(), collider.geometry.positions.len()],
        )?;
        let key = self.colliders.insert(|| {
            collider.collider_vertices = self.contacts.shape_arena.take(collider.geometry.positions.len() as u32);
            Ok(collider)
        })?;
        (self.contacts.tree, self.lists_outdated) = (None, true);
        Ok(ColliderId(key))
    }

    /// Moves a collider to `pose` over the next step. Friction carries cloth along with it.
    pub fn move_collider(&mut self, collider: ColliderId, pose: Pose) -> Result<()> {
        pose.check()?;
        let collider = self.colliders.get_mut(collider.0)?;
        collider.check_unskinned().map(|()| collider.track.target = pose)
    }

    /// Removes a collider. Cloths that follow it go free.
    pub fn remove_collider(&mut self, collider: ColliderId) -> Result<()> {
        self.contacts.shape_arena.release(&self.colliders.remove(collider.0)?.collider_vertices);
        (self.contacts.tree, self.lists_outdated) = (None, true);
        self.free_orphans()
    }

    /// The colliders in the world, in the order in which they were added.
    pub fn colliders(&self) -> impl Iterator<Item = ColliderId> + use<> {
        self.colliders.oldest_first().into_iter().map(|(key, _)| ColliderId(key)).collect::<Vec<_>>().into_iter()
    }

    /// A collider as it was added, at the pose that the last step showed.
    pub fn collider(&self, collider: ColliderId) -> Result<ColliderDef> {
        let collider = self.colliders.get(collider.0)?;
        Ok(collider.def.clone().with_pose(collider.track.interpolated))
    }
}
