//! Makes cloths follow their guides, and keeps their pins with the guides' owners.

use glam::DVec3;

use super::changes::Change;
use super::cloth::Cloth;
use super::guide::{Follower, Guide, Leash};
use super::kinematic_target::KinematicTarget;
use super::pin::{Pin, PinTiming};
use super::store::Objects;
use crate::error::{Error, Result};
use crate::handle::{ClothId, PinId};
use crate::pose::Pose;

impl Objects {
    pub fn follow(&mut self, id: ClothId, guide: &Guide, leash: &Leash) -> Result<()> {
        let motion = self.owner_motion(guide)?;
        let pin =
            PinId(self.pins.insert(|| {
                Ok(Pin { cloth: id, vertices: Vec::new(), motion, timing: PinTiming::ALWAYS, body: None })
            })?);
        self.unfollow(id)?;
        let cloth = self.cloths.get_mut(id.0)?;
        if cloth.age == 0.0 && matches!(guide, Guide::Skin(..)) {
            cloth.restart(id, &mut self.changes);
        }
        cloth.follower = Some(Follower { guide: guide.clone(), leash: leash.clone(), pin, is_active: false });
        Ok(())
    }

    pub fn set_leash(&mut self, id: ClothId, leash: &Leash) -> Result<()> {
        let follower = self.cloths.get_mut(id.0)?.follower.as_mut();
        follower.ok_or_else(|| Error::invalid("cloth", "has no guide; call `follow` first"))?.leash.clone_from(leash);
        self.pin_by_leash(id)
    }

    pub fn unfollow(&mut self, id: ClothId) -> Result<()> {
        if let Some(follower) = self.cloths.get_mut(id.0)?.follower.take() {
            self.pins.remove(follower.pin.0)?;
            self.changes.record(Change::Pins(id));
        }
        self.changes.record(Change::Guide);
        Ok(())
    }

    /// Frees the cloths whose guide's owner has been removed.
    pub(super) fn unfollow_removed_owners(&mut self) -> Result<()> {
        let orphans = self.followers().filter(|(_, _, follower)| self.owner_motion(&follower.guide).is_err());
        orphans.map(|(id, ..)| id).collect::<Vec<_>>().into_iter().try_for_each(|id| self.unfollow(id))
    }

    fn owner_motion(&self, guide: &Guide) -> Result<KinematicTarget> {
        match guide {
            Guide::Skin(skeleton, _) => self.skeletons.get(skeleton.0).map(|skeleton| skeleton.motion),
            Guide::Surface(collider) => self.colliders.get(collider.0).map(|collider| collider.motion),
        }
    }

    /// Gives skinned colliders the motion of their skeletons, and followers' pins that of their owners.
    pub fn inherit_motions(&mut self) {
        for collider in self.colliders.values_mut() {
            if let Some(skeleton) = collider.skeleton().and_then(|skeleton| self.skeletons.get(skeleton.0).ok()) {
                collider.motion = skeleton.motion;
            }
        }
        let inherited = |follower: &Follower| Some((follower.pin, self.owner_motion(&follower.guide).ok()?));
        for (pin, motion) in self.followers().filter_map(|(.., follower)| inherited(follower)).collect::<Vec<_>>() {
            self.pins.get_mut(pin.0).into_iter().for_each(|pin| pin.motion = motion);
        }
    }

    /// Puts the vertices whose maximum distance is zero in the follower's pin.
    fn pin_by_leash(&mut self, id: ClothId) -> Result<()> {
        let cloth = self.cloths.get(id.0)?;
        let Some(follower) = &cloth.follower else { return Ok(()) };
        let inputs = (0..).zip(&cloth.mesh.rest().input_indices);
        let pinned = inputs.filter(|&(_, &input)| follower.is_active && follower.leash.at(input)[0] == Some(0.0));
        let pinned: Vec<_> = pinned.map(|(vertex, _)| vertex).collect();
        let pin = self.pins.get_mut(follower.pin.0)?;
        self.changes.record_if(pinned != pin.vertices, Change::Pins(id));
        self.changes.record(Change::Guide);
        pin.vertices = pinned;
        Ok(())
    }

    /// Activates the guides that were waiting for a frame, or for sewing to end. Returns the cloths that are now
    /// to be bound to a surface.
    pub fn activate_followers(&mut self) -> Result<Vec<ClothId>> {
        let is_due = |cloth: &Cloth| cloth.is_sewn_up() && !cloth.is_paused;
        let due = self.followers().filter(|(_, cloth, follower)| !follower.is_active && is_due(cloth));
        let mut unbound = Vec::new();
        for id in due.map(|(id, ..)| id).collect::<Vec<_>>() {
            if let Some(follower) = &mut self.cloths.get_mut(id.0)?.follower {
                follower.is_active = true;
                unbound.extend(matches!(follower.guide, Guide::Surface(_)).then_some(id));
            }
            self.pin_by_leash(id)?;
        }
        Ok(unbound)
    }

    /// The simulated vertices at a cloth's start, and the frame that they are in.
    pub fn starting_shape(&self, cloth: &Cloth) -> (Vec<DVec3>, Pose) {
        let rest = cloth.mesh.rest();
        if let Some(Follower { guide: Guide::Skin(skeleton, skin), .. }) = &cloth.follower
            && let Ok(skeleton) = self.skeletons.get(skeleton.0)
        {
            let skinned = skeleton.skinned(skin);
            return (
                rest.input_indices.iter().map(|&input| skinned[input as usize]).collect(),
                skeleton.motion.interpolated,
            );
        }
        (rest.positions.clone(), cloth.def.pose)
    }
}
