//! Cloth that keeps near an animated pose.

use std::sync::Arc;

use glam::DVec3;

use crate::error::{Error, Result, check_range};
use crate::mesh::check_entries;
use crate::solve::BufferId;
use crate::world::cloth::Cloth;
use crate::world::handle::{ClothId, ColliderId, PinId, SkeletonId};
use crate::world::pin::Pin;
use crate::world::track::KinematicTarget;
use crate::{ClothMesh, Pose, Skin, World};

/// What gives each vertex of a cloth its animated place. Its skeleton or collider is the cloth's owner.
#[derive(Clone, Debug)]
#[non_exhaustive]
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
        for (name, values, most, unit) in lists {
            if values.len() > 1 {
                check_entries(name, values.len(), mesh.positions().len())?;
            }
            values.iter().try_for_each(|&value| check_range(name, value, 0.0, most, unit))?;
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

#[derive(Clone)]
pub(in crate::world) struct Follower {
    pub guide: Guide,
    pub leash: Leash,
    /// It moves as the owner does, and holds the vertices that have no distance.
    pub pin: PinId,
    /// False until the cloth's next step, and while it is being sewn.
    pub is_active: bool,
}

impl World {
    /// Has a cloth follow a guide, in place of any that it had. The cloth is then teleported with
    /// the guide's owner, and [`ClothDef::inertia`](crate::ClothDef::inertia) is about that owner's motion.
    pub fn follow(&mut self, cloth: ClothId, guide: &Guide, leash: &Leash) -> Result<()> {
        let mesh = self.mesh(cloth)?;
        leash.check(mesh)?;
        let morphs = match guide {
            Guide::Skin(skeleton, skin) => {
                self.skeletons.get(skeleton.0)?.check_skin(skin, mesh.positions().len())?;
                skin.morphs.len()
            }
            Guide::Surface(collider) => self.colliders.get(collider.0)?.input_count().map(|_| 0)?,
        };
        self.check_wear_room([0, morphs, mesh.positions().len()])?;
        let track = self.owner_track(guide)?;
        let pin = PinId(self.pins.insert(|| Ok(Pin { cloth, vertices: Vec::new(), track }))?);
        self.unfollow(cloth)?;
        let cloth = self.cloths.get_mut(cloth.0)?;
        if cloth.driven.age == 0.0 && matches!(guide, Guide::Skin(..)) {
            cloth.restart();
        }
        cloth.follower = Some(Follower { guide: guide.clone(), leash: leash.clone(), pin, is_active: false });
        Ok(())
    }

    /// Changes how near its guide a cloth must keep.
    pub fn set_leash(&mut self, cloth: ClothId, leash: &Leash) -> Result<()> {
        leash.check(self.mesh(cloth)?)?;
        let follower = self.cloths.get_mut(cloth.0)?.follower.as_mut();
        follower.ok_or_else(|| Error::invalid("cloth", "has no guide; call `follow` first"))?.leash.clone_from(leash);
        self.hold_by_leash(cloth)
    }

    /// Lets a cloth go from its guide, if it has one.
    pub fn unfollow(&mut self, cloth: ClothId) -> Result<()> {
        self.lists_outdated = true;
        self.cloths.get_mut(cloth.0)?.follower.take().map_or(Ok(()), |follower| self.remove_pin(follower.pin))
    }

    fn owner_track(&self, guide: &Guide) -> Result<KinematicTarget> {
        match guide {
            Guide::Skin(skeleton, _) => self.skeletons.get(skeleton.0).map(|skeleton| skeleton.track),
            Guide::Surface(collider) => self.colliders.get(collider.0).map(|collider| collider.track),
        }
    }

    pub(in crate::world) fn followers(&self) -> impl Iterator<Item = (ClothId, &Cloth, &Follower)> {
        self.cloths.iter().filter_map(|(key, cloth)| Some((ClothId(key), cloth, cloth.follower.as_ref()?)))
    }

    /// After an owner has been removed.
    pub(in crate::world) fn free_orphans(&mut self) -> Result<()> {
        let orphans = self.followers().filter(|(_, _, follower)| self.owner_track(&follower.guide).is_err());
        orphans.map(|(cloth, ..)| cloth).collect::<Vec<_>>().into_iter().try_for_each(|cloth| self.unfollow(cloth))
    }

    /// Skinned colliders move as their skeletons do, and followers' pins as their owners.
    pub(in crate::world) fn share_tracks(&mut self) {
        for (_, collider) in self.colliders.iter_mut() {
            if let Some(skeleton) = collider.skeleton().and_then(|skeleton| self.skeletons.get(skeleton.0).ok()) {
                collider.track = skeleton.track;
            }
        }
        let tracks = self
            .followers()
            .filter_map(|(_, _, follower)| Some((follower.pin, self.owner_track(&follower.guide).ok()?)));
        for (pin, track) in tracks.collect::<Vec<_>>() {
            self.pins.get_mut(pin.0).into_iter().for_each(|pin| pin.track = track);
        }
    }

    pub(in crate::world) fn hold_by_leash(&mut self, id: ClothId) -> Result<()> {
        let cloth = self.cloths.get_mut(id.0)?;
        let Some(follower) = &cloth.follower else { return Ok(()) };
        let inputs = (0..).zip(&cloth.mesh.rest().input_indices);
        let held = inputs.filter(|&(_, &input)| follower.is_active && follower.leash.at(input)[0] == Some(0.0));
        let held: Vec<_> = held.map(|(vertex, _)| vertex).collect();
        let pin = self.pins.get_mut(follower.pin.0)?;
        cloth.outdated.pins |= held != pin.vertices;
        (pin.vertices, self.lists_outdated) = (held, true);
        Ok(())
    }

    /// Before a frame. Returns whether any vertices are to be bound to a surface.
    pub(in crate::world) fn activate_followers(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<bool> {
        let due = self.followers().filter(|(_, cloth, follower)| !follower.is_active && cloth.is_sewn_up());
        let mut binds = false;
        for id in due.map(|(id, ..)| id).collect::<Vec<_>>() {
            let cloth = self.cloths.get_mut(id.0)?;
            let vertices = cloth.vertices();
            if let Some(follower) = &mut cloth.follower {
                follower.is_active = true;
                if let Guide::Surface(_) = follower.guide {
                    self.buffers.fit(encoder, BufferId::SurfaceBindings, vertices.end);
                    self.buffers.clear(encoder, BufferId::SurfaceBindings, &vertices);
                    binds = true;
                }
            }
            self.hold_by_leash(id)?;
        }
        Ok(binds)
    }

    /// The simulated vertices at a cloth's start, and the frame that they are in.
    pub(in crate::world) fn starting_shape(&self, cloth: &Cloth) -> (Vec<DVec3>, Pose) {
        let rest = cloth.mesh.rest();
        if let Some(Follower { guide: Guide::Skin(skeleton, skin), .. }) = &cloth.follower
            && let Ok(skeleton) = self.skeletons.get(skeleton.0)
        {
            let skinned = skeleton.skinned(skin);
            return (rest.input_indices.iter().map(|&input| skinned[input as usize]).collect(), skeleton.track.interpolated);
        }
        (rest.positions.clone(), cloth.def.pose)
    }
}
