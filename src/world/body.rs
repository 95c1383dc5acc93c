//! Reading and setting the motion of rigid bodies.

use super::parts::World;
use crate::bodies::state;
use crate::compute::BufferId;
use crate::error::{Error, Result};
use crate::gpu::Readback;
use crate::handle::ColliderId;
use crate::objects::{BodyState, Change, check_velocities, not_a_body};
use crate::pose::Pose;

impl World {
    /// The colliders that have a [mass](crate::ColliderDef::mass), in the order in which they were added.
    pub fn bodies(&self) -> impl Iterator<Item = ColliderId> + use<> {
        let is_body = |id: &ColliderId| self.objects.colliders.get(id.0).is_ok_and(|collider| collider.body.is_some());
        self.colliders().filter(is_body).collect::<Vec<_>>().into_iter()
    }

    /// Reads back a body's pose and velocity, at the time that the output shows.
    pub fn read_body(&mut self, encoder: &mut wgpu::CommandEncoder, body: ColliderId) -> Result<Readback<BodyState>> {
        self.objects.colliders.get(body.0)?;
        self.upload(encoder)?;
        let placed = self.objects.bodies().find(|placed| placed.id == body).ok_or_else(not_a_body)?;
        Ok(state::read(encoder, &self.compute, &placed, self.stepper.clock().lead_in_substeps()))
    }

    /// Copies a body's pose, as the last step showed it, to `offset` bytes into `buffer`. It is eight floats: the position
    /// and a 1, then the quaternion `[x, y, z, w]`.
    /// A renderer so draws the body in step with the cloth, with no read-back. The buffer needs the usage `COPY_DST`.
    pub fn copy_body_pose(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        body: ColliderId,
        buffer: &wgpu::Buffer,
        offset: u64,
    ) -> Result<()> {
        if !self.objects.colliders.get(body.0)?.body.as_ref().ok_or_else(not_a_body)?.is_shown {
            return Err(Error::invalid("body", "has no pose to show yet; call `step` first, with no time if need be"));
        }
        let (source, bytes) = self.compute.buffers.source(BufferId::BodyPoses, &(body.0.slot..body.0.slot + 1));
        let size = bytes.end - bytes.start;
        if !buffer.usage().contains(wgpu::BufferUsages::COPY_DST) {
            return Err(Error::invalid("buffer", "lacks the usage `COPY_DST`; create it with that"));
        }
        if !offset.is_multiple_of(4) || offset.saturating_add(size) > buffer.size() {
            let cause =
                format!("is {offset}, but must be a multiple of 4 that leaves {size} of the {} bytes", buffer.size());
            return Err(Error::invalid("offset", cause));
        }
        self.compute.check().map(|()| encoder.copy_buffer_to_buffer(source, bytes.start, buffer, offset, size))
    }

    /// Puts a body at `pose` at once, with the velocity that it has. It sweeps nothing along, so it may land in cloth,
    /// which is then led out. To steer a body with no crossing, set its velocity.
    pub fn set_body_pose(&mut self, body: ColliderId, pose: Pose) -> Result<()> {
        pose.check()?;
        self.objects.colliders.get_mut(body.0)?.body.as_mut().ok_or_else(not_a_body)?.new_pose = Some(pose);
        self.objects.changes.record(Change::ColliderTeleported);
        Ok(())
    }

    /// Sets the velocity of a body's centre of mass in m/s, and its angular velocity in degrees a second about each world axis.
    pub fn set_body_velocity(
        &mut self,
        body: ColliderId,
        velocity: [f32; 3],
        angular_velocity: [f32; 3],
    ) -> Result<()> {
        check_velocities(velocity, angular_velocity)?;
        let body = self.objects.colliders.get_mut(body.0)?.body.as_mut().ok_or_else(not_a_body)?;
        body.new_velocities = Some([velocity, angular_velocity]);
        self.objects.changes.record(Change::BodyVelocity);
        Ok(())
    }
}
