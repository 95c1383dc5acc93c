//! Teleports: rigid moves that take no time, and that cloth does not feel.

use super::parts::World;
use crate::error::Result;
use crate::handle::{ClothId, ColliderId, PinId, SkeletonId};
use crate::pose::Pose;

impl World {
    /// Takes a cloth, its pins and its constraints, at once, through the rigid motion that leads from `start` to
    /// `end`. It keeps its shape, and its velocity turns with it. A guide's owner stays where it is.
    pub fn teleport_cloth(&mut self, cloth: ClothId, start: Pose, end: Pose) -> Result<()> {
        start.check().and(end.check())?;
        self.objects.teleport_cloth(cloth, [start, end])
    }

    /// Puts a pin's frame at `pose` at once, and teleports its cloth along.
    pub fn teleport_pin(&mut self, pin: PinId, pose: Pose) -> Result<()> {
        let pin = self.objects.pins.get(pin.0)?;
        pin.check_kinematic()?;
        self.teleport_cloth(pin.cloth, pin.motion.interpolated, pose)
    }

    /// Puts a collider at `pose` at once, and teleports the cloths that follow it. Other cloth is
    /// not swept along. For a skinned collider it is [`World::teleport_skeleton`].
    pub fn teleport_collider(&mut self, collider: ColliderId, pose: Pose) -> Result<()> {
        pose.check()?;
        self.objects.teleport_collider(collider, pose)
    }

    /// Puts a skeleton's frame at `pose` at once, with its colliders, and teleports the cloths that follow either.
    pub fn teleport_skeleton(&mut self, skeleton: SkeletonId, pose: Pose) -> Result<()> {
        pose.check()?;
        self.objects.teleport_skeleton(skeleton, pose)
    }

    #[cfg(feature = "scene")]
    pub(crate) fn has_pending_teleport(&self, cloth: ClothId) -> bool {
        self.objects.cloths.get(cloth.0).is_ok_and(|cloth| cloth.teleport.is_some())
    }
}
