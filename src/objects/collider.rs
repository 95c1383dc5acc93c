//! A collider in a world.

use std::ops::Range;

use glam::Vec3;

use super::body::Body;
use super::changes::{Change, Changes};
use super::collider_def::ColliderDef;
use super::kinematic_target::KinematicTarget;
use super::shape::Shape;
use crate::compute::layout;
use crate::error::{Error, Result, check_vector};
use crate::handle::SkeletonId;
use crate::mesh::{CollisionGeometry, LEAF_CLOSED, Skin, aabb};
use crate::tuning::shared::MAX_COORDINATE;

pub(crate) struct Collider {
    pub def: ColliderDef,
    pub motion: KinematicTarget,
    pub geometry: CollisionGeometry,
    /// Some piece of its geometry has an inside.
    pub is_closed: bool,
    /// The radius of its bounding sphere.
    pub size: f64,
    /// Its range in the buffer of collider vertices.
    pub vertices: Range<u32>,
    /// Where the host wants its vertices, until that is uploaded.
    pub vertex_targets: Option<Vec<[f32; 4]>>,
    /// The host has moved its vertices at some time.
    pub is_deforming: bool,
    pub skin: Option<(SkeletonId, Skin)>,
    /// If it has a mass. The GPU then moves it, and `motion` stays at the start.
    pub body: Option<Body>,
}

impl Collider {
    /// With no range for its vertices yet.
    pub fn new(def: ColliderDef, motion: KinematicTarget) -> Result<Self> {
        let geometry = def.shape.collision_geometry();
        let is_closed = geometry.bvh_leaves.iter().any(|leaf| leaf.features & LEAF_CLOSED != 0);
        let [low, high] = aabb(geometry.positions.iter().copied());
        let size = if def.shape == Shape::Plane {
            f64::INFINITY
        } else {
            low.distance(high) / 2.0 + f64::from(def.shape.sdf().radius)
        };
        Ok(Self {
            body: Body::of(&def, &geometry)?,
            def,
            motion,
            geometry,
            is_closed,
            size,
            vertices: 0..0,
            vertex_targets: None,
            is_deforming: false,
            skin: None,
        })
    }

    /// The distance that it is to move in the next frame, in units of half its radius.
    pub fn cfl_number(&self) -> f64 {
        2.0 * self.motion.interpolated.position.distance(self.motion.target.position) / self.size.max(1e-6)
    }

    /// Whether any of its vertices may move in the latest frame's substeps.
    pub fn moves(&self) -> bool {
        self.motion.moves() || self.is_deforming || self.skin.is_some()
    }

    /// Whether it may sink into itself, as a body does at an armpit.
    pub fn may_self_pinch(&self) -> bool {
        self.is_closed && (self.is_deforming || self.skin.is_some())
    }

    pub fn skeleton(&self) -> Option<SkeletonId> {
        self.skin.as_ref().map(|(skeleton, _)| *skeleton)
    }

    /// Refuses a rigid body, for what only a kinematic collider can do.
    pub fn check_kinematic(&self) -> Result<()> {
        let cause = "has a `mass`, so it is rigid and moves by itself; call `set_body_pose` or `set_body_velocity`, or pin cloth to it";
        self.body.as_ref().map_or(Ok(()), |_| Err(Error::invalid("collider", cause)))
    }

    pub fn check_unskinned(&self) -> Result<()> {
        self.check_kinematic()?;
        let skinned = || {
            Error::invalid("collider", "is skinned, so its skeleton moves it; call `move_skeleton` or `pose_joints`")
        };
        self.skin.is_none().then_some(()).ok_or_else(skinned)
    }

    /// The vertex count of its input mesh. Any other shape is an error, and so is a body.
    pub fn input_count(&self) -> Result<usize> {
        self.check_kinematic()?;
        match &self.def.shape {
            Shape::Mesh(mesh) => Ok(mesh.mesh().positions().len()),
            _ => Err(Error::invalid("collider", "is no mesh, so it has no vertices; add it as a `Shape::Mesh`")),
        }
    }

    pub fn deform(&mut self, positions: &[[f32; 3]], changes: &mut Changes) -> Result<()> {
        let count = self.check_unskinned().and(self.input_count())?;
        if positions.len() != count {
            let cause = format!("has {} entries, but the collider's mesh has {count} vertices", positions.len());
            return Err(Error::invalid("positions", cause));
        }
        positions.iter().try_for_each(|&position| check_vector("positions", position, MAX_COORDINATE, "m"))?;
        let target = |&input: &u32| Vec3::from(positions[input as usize]).extend(0.0).into();
        self.vertex_targets = Some(self.geometry.input_indices.iter().map(target).collect());
        self.mark_deforming(changes);
        Ok(())
    }

    pub fn mark_deforming(&mut self, changes: &mut Changes) {
        changes.record_if(!std::mem::replace(&mut self.is_deforming, true), Change::ColliderStartedDeforming);
    }

    pub fn restart(&mut self) {
        self.motion.restart();
        self.body.iter_mut().for_each(|body| body.restart(&self.def));
        (self.vertex_targets, self.is_deforming) = (None, false);
    }

    pub fn record(&self) -> layout::Collider {
        let def = &self.def;
        layout::Collider {
            motion: self.motion.record(),
            sdf: layout::Sdf { is_body: self.body.is_some().into(), ..def.shape.sdf() },
            friction: def
                .friction
                .map_or([-1.0; 2], |friction| [friction.static_coefficient, friction.kinetic_coefficient]),
            softness: def.softness.map_or([0.0; 2], |softness| [softness.pressure, softness.depth]),
            layers: def.layers,
            mask: def.mask,
            reaction_slot: layout::NONE,
            size: (self.size as f32).min(f32::MAX),
        }
    }
}
