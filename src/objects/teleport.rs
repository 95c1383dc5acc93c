//! Teleports: rigid moves that take no time, and that cloth does not feel.

use super::changes::Change;
use super::guide::Guide;
use super::store::Objects;
use crate::error::Result;
use crate::handle::{ClothId, ColliderId, SkeletonId};
use crate::pose::Pose;

impl Objects {
    pub fn teleport_cloth(&mut self, id: ClothId, ends: [Pose; 2]) -> Result<()> {
        let (cloth, [start, end]) = (self.cloths.get_mut(id.0)?, ends);
        cloth.teleport = Some(cloth.teleport.map_or(ends, |[first, then]| [first, then.transformed_by(&start, &end)]));
        let (rotation, owner) = (end.rotation * start.rotation.inverse(), &mut cloth.owner_motion);
        (owner.velocity, owner.spin) = (rotation * owner.velocity, rotation * owner.spin);
        for pin in self.pins.values_mut().filter(|pin| pin.cloth == id) {
            pin.motion.teleport(&ends);
            pin.timing.needs_centre = true;
        }
        let constraints = self.constraints.values_mut().filter(|constraint| constraint.cloths[0] == id);
        constraints.for_each(|constraint| constraint.motion.teleport(&ends));
        self.changes.record(Change::ClothTeleported);
        Ok(())
    }

    pub fn teleport_collider(&mut self, id: ColliderId, pose: Pose) -> Result<()> {
        let collider = self.colliders.get_mut(id.0)?;
        collider.check_kinematic()?;
        if let Some(skeleton) = collider.skeleton() {
            return self.teleport_skeleton(skeleton, pose);
        }
        let ends = [collider.motion.interpolated, pose];
        collider.motion.teleport(&ends);
        self.changes.record(Change::ColliderTeleported);
        self.teleport_followers(ends, |_, guide| matches!(guide, Guide::Surface(owner) if *owner == id))
    }

    pub fn teleport_skeleton(&mut self, id: SkeletonId, pose: Pose) -> Result<()> {
        let motion = &mut self.skeletons.get_mut(id.0)?.motion;
        let ends = [motion.interpolated, pose];
        motion.teleport(&ends);
        self.changes.record(Change::SkeletonTeleported);
        self.teleport_followers(ends, |objects, guide| match guide {
            Guide::Skin(owner, _) => *owner == id,
            Guide::Surface(owner) => objects.colliders.get(owner.0).is_ok_and(|owner| owner.skeleton() == Some(id)),
        })
    }

    fn teleport_followers(&mut self, ends: [Pose; 2], is_owned: impl Fn(&Self, &Guide) -> bool) -> Result<()> {
        let owned = self.followers().filter(|(_, _, follower)| is_owned(self, &follower.guide));
        for cloth in owned.map(|(cloth, ..)| cloth).collect::<Vec<_>>() {
            self.teleport_cloth(cloth, ends)?;
        }
        self.inherit_motions();
        Ok(())
    }
}
