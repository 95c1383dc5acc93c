//! Reaction forces: what cloth does to colliders, for a host's rigid-body engine.

use crate::compute::{BufferId, Buffers, Compute};
use crate::gpu::Readback;
use crate::handle::ColliderId;
use crate::objects::Objects;
use crate::tuning::shared::IMPULSE_STEPS;

/// The mean push of all cloth on a collider, friction included, along the world's axes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Wrench {
    /// In newtons.
    pub force: [f32; 3],
    /// About the collider's origin, in newton metres.
    pub torque: [f32; 3],
}

/// What the buffer of reaction impulses holds: the sums for these colliders, over this many seconds.
#[derive(Default)]
pub(super) struct Reactions {
    colliders: Vec<ColliderId>,
    seconds: f64,
}

impl Reactions {
    /// Clears the sums, for a frame that simulates `seconds`.
    pub fn begin(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers, seconds: f64) -> Self {
        let colliders: Vec<_> = objects.colliders.iter().map(|(key, _)| ColliderId(key)).collect();
        buffers.fit(encoder, BufferId::ReactionImpulses, colliders.len() as u32);
        buffers.clear(encoder, BufferId::ReactionImpulses, &(0..colliders.len() as u32));
        Self { colliders, seconds }
    }

    pub fn read(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        compute: &Compute,
        collider: ColliderId,
    ) -> Readback<Wrench> {
        let index = self.colliders.iter().position(|&summed| summed == collider);
        let (units, seconds) = (index.map_or(0..0, |index| index as u32..index as u32 + 1), self.seconds);
        compute.read(encoder, BufferId::ReactionImpulses, &units, move |sums: Vec<[u64; 2]>| {
            let mean = |[positive, negative]: &[u64; 2]| {
                ((*positive as f64 - *negative as f64) / IMPULSE_STEPS / seconds) as f32
            };
            let vector = |first: usize| [0, 1, 2].map(|axis| sums.get(first + axis).map_or(0.0, mean));
            Wrench { force: vector(0), torque: vector(3) }
        })
    }
}
