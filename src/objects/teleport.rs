//! Jumps that take no time, and that cloth does not feel.

use std::mem::offset_of;

use super::Guide;
use crate::error::Result;
use crate::compute::layout::{self, Teleport};
use crate::solve::{KernelId, BufferId};
use crate::world::handle::{ClothId, ColliderId, PinId, SkeletonId};
use crate::world::track::placement;
use crate::{Pose, World};

impl World {
    /// Takes a cloth, its pins and its constraints, at once, through the rigid motion that leads from `start` to
    /// `end`. It keeps its shape, and its velocity turns with it. A guide's owner stays where it is.
    pub fn teleport_cloth(&mut self, cloth: ClothId, start: Pose, end: Pose) -> Result<()> {
        start.check().and(end.check())?;
        let jumper = self.cloths.get_mut(cloth.0)?;
        jumper.jump = Some(jumper.jump.map_or([start, end], |[first, then]| [first, then.carried(&start, &end)]));
        let turn = end.rotation * start.rotation.inverse();
        (jumper.driven.velocity, jumper.driven.spin) = (turn * jumper.driven.velocity, turn * jumper.driven.spin);
        self.pins.iter_mut().filter(|(_, pin)| pin.cloth == cloth).for_each(|(_, pin)| pin.track.jump(&[start, end]));
        let held = self.constraints.iter_mut().filter(|(_, constraint)| constraint.cloths[0] == cloth);
        held.for_each(|(_, constraint)| constraint.track.jump(&[start, end]));
        self.contacts.needs_inside_test = true;
        Ok(())
    }

    /// Puts a pin's frame at `pose` at once, and teleports its cloth along.
    pub fn teleport_pin(&mut self, pin: PinId, pose: Pose) -> Result<()> {
        let pin = self.pins.get(pin.0)?;
        self.teleport_cloth(pin.cloth, pin.track.interpolated, pose)
    }

    /// Puts a collider at `pose` at once, and teleports the cloths that follow it. Other cloth is
    /// not swept along. For a skinned collider it is [`World::teleport_skeleton`].
    pub fn teleport_collider(&mut self, collider: ColliderId, pose: Pose) -> Result<()> {
        pose.check()?;
        let jumper = self.colliders.get_mut(collider.0)?;
        if let Some(skeleton) = jumper.skeleton() {
            return self.teleport_skeleton(skeleton, pose);
        }
        let jump = [jumper.track.interpolated, pose];
        jumper.track.jump(&jump);
        self.last_surroundings = None;
        self.teleport_followers(jump, |_, guide| matches!(guide, Guide::Surface(owner) if *owner == collider))
    }

    /// Puts a skeleton's frame at `pose` at once, with its colliders, and teleports the cloths that follow either.
    pub fn teleport_skeleton(&mut self, skeleton: SkeletonId, pose: Pose) -> Result<()> {
        pose.check()?;
        let track = &mut self.skeletons.get_mut(skeleton.0)?.track;
        let jump = [track.interpolated, pose];
        track.jump(&jump);
        self.teleport_followers(jump, |world, guide| match guide {
            Guide::Skin(owner, _) => *owner == skeleton,
            Guide::Surface(owner) => world.colliders.get(owner.0).is_ok_and(|owner| owner.skeleton() == Some(skeleton)),
        })
    }

    fn teleport_followers(
        &mut self,
        [start, end]: [Pose; 2],
        is_carried: impl Fn(&Self, &Guide) -> bool,
    ) -> Result<()> {
        let carried = self.followers().filter(|(_, _, follower)| is_carried(self, &follower.guide));
        for cloth in carried.map(|(cloth, ..)| cloth).collect::<Vec<_>>() {
            self.teleport_cloth(cloth, start, end)?;
        }
        self.share_tracks();
        self.contacts.needs_inside_test = true;
        Ok(())
    }

    #[cfg(feature = "scene")]
    pub(crate) fn is_jumping(&self, cloth: ClothId) -> bool {
        self.cloths.get(cloth.0).is_ok_and(|cloth| cloth.jump.is_some())
    }

    /// Returns whether any cloth jumped.
    pub(in crate::world) fn flush_jumps(&mut self, encoder: &mut wgpu::CommandEncoder) -> bool {
        if self.cloths.iter().all(|(_, cloth)| cloth.jump.is_none()) {
            return false;
        }
        let mut teleports = vec![Teleport::default(); self.schedule.cloth_count as usize];
        for (key, cloth) in self.cloths.iter_mut() {
            if let Some([start, end]) = cloth.jump.take() {
                teleports[key.slot as usize] =
                    Teleport { start: placement(&start), end: placement(&end), is_pending: 1, ..Teleport::default() };
            }
        }
        self.buffers.replace(encoder, BufferId::Teleports, &teleports);
        self.record_alone(encoder, KernelId::Teleport);
        for (slot, jump) in (0..).zip(&teleports).filter(|(_, jump)| jump.is_pending != 0) {
            self.buffers.patch(encoder, BufferId::Cloths, slot, offset_of!(layout::Cloth, state.origin), &jump.end.whole);
        }
        true
    }
}
