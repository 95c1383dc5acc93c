//! Reads a body's pose and velocity back.

use bytemuck::pod_read_unaligned;
use glam::{Quat, Vec3};

use crate::compute::{BufferId, Buffers, Compute, layout};
use crate::gpu::Readback;
use crate::objects::{BodyState, PlacedBody};
use crate::pose::Pose;

/// A body's entries of `bodies` and of `cloths`, as sources of [`Readback::gather`].
pub(crate) fn sources<'a>(
    buffers: &'a Buffers,
    body: &PlacedBody<'_>,
) -> [(&'a wgpu::Buffer, std::ops::Range<u64>); 2] {
    [(BufferId::Bodies, body.id.0.slot), (BufferId::Cloths, body.cloth_slot)]
        .map(|(buffer, slot)| buffers.source(buffer, &(slot..slot + 1)))
}

/// `lead` is how far the simulation is ahead of the displayed time, in substeps.
pub(crate) fn read(
    encoder: &mut wgpu::CommandEncoder,
    compute: &Compute,
    body: &PlacedBody<'_>,
    lead: f32,
) -> Readback<BodyState> {
    Readback::gather(&compute.device, encoder, &sources(&compute.buffers, body), move |parts| {
        let layout::Body { setup, motion } = pod_read_unaligned(parts[0]);
        let exact = |vector: [f32; 3]| Vec3::from(vector).as_dvec3();
        let centre = Pose {
            position: exact(motion.origin) + exact(motion.position),
            rotation: Quat::from_array(motion.rotation).as_dquat().normalize(),
        };
        let shown = centre.moved(-f64::from(lead) * exact(motion.displacement), -f64::from(lead) * exact(motion.turn));
        let at_shown_time = |now: [f32; 3], change: [f32; 3]| Vec3::from(now) - lead * Vec3::from(change);
        BodyState {
            pose: Pose { position: shown.transform(-exact(setup.centre)), ..shown },
            velocity: at_shown_time(motion.velocity, motion.velocity_change).into(),
            angular_velocity: at_shown_time(motion.angular_velocity, motion.angular_velocity_change)
                .map(f32::to_degrees)
                .into(),
            is_asleep: pod_read_unaligned::<layout::Cloth>(parts[1]).state.is_asleep != 0,
        }
    })
}
