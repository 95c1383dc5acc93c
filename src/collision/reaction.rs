//! What cloth does to colliders, for a host's rigid-body engine.

use super::{ColliderId, World};
use crate::error::{Error, Result};
use crate::gpu::Readback;
use crate::solve::BufferId;

/// As in `shaders/contact/weigh.wgsl`: fixed-point steps in a newton second.
const IMPULSE_STEPS: f64 = (1_u64 << 40) as f64;

/// The mean push of all cloth on a collider, friction included, along the world's axes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Wrench {
    /// In newtons.
    pub force: [f32; 3],
    /// About the collider's origin, in newton metres.
    pub torque: [f32; 3],
}

/// What the table of impulses holds.
#[derive(Default)]
pub(super) struct Weighing {
    colliders: Vec<ColliderId>,
    seconds: f64,
}

impl World {
    /// Reads back the force and torque on a collider that was added with
    /// [`reports_force`](crate::ColliderDef::reports_force). They are means over the substeps of the
    /// last step that had any, and zero before the first.
    pub fn read_collider_force(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        collider: ColliderId,
    ) -> Result<Readback<Wrench>> {
        if !self.colliders.get(collider.0)?.def.reports_force {
            return Err(Error::invalid("collider", "does not measure its force; add it with `reports_force` set"));
        }
        let index = self.weighing.colliders.iter().position(|&weighed| weighed == collider);
        let bytes = BufferId::ReactionImpulses.bytes(&index.map_or(0..0, |index| index as u32..index as u32 + 1));
        let seconds = self.weighing.seconds;
        Ok(Readback::record(
            &self.device,
            encoder,
            self.buffers.buffer(BufferId::ReactionImpulses),
            bytes,
            move |sums: Vec<[u64; 2]>| {
                let mean = |[up, down]: &[u64; 2]| ((*up as f64 - *down as f64) / IMPULSE_STEPS / seconds) as f32;
                let vector = |first: usize| [0, 1, 2].map(|axis| sums.get(first + axis).map_or(0.0, mean));
                Wrench { force: vector(0), torque: vector(3) }
            },
        ))
    }

    pub(super) fn begin_weighing(&mut self, encoder: &mut wgpu::CommandEncoder, seconds: f64) {
        self.weighing =
            Weighing { colliders: self.colliders.iter().map(|(key, _)| ColliderId(key)).collect(), seconds };
        let count = self.weighing.colliders.len() as u32;
        self.buffers.fit(encoder, BufferId::ReactionImpulses, count);
        self.buffers.clear(encoder, BufferId::ReactionImpulses, &(0..count));
    }
}
