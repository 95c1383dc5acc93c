//! Uploads emitters, and lists their particles.

use crate::compute::layout::{
    self, ParticleRef, SPRAY_EXPLOSION, SPRAY_FOUNTAIN, SPRAY_HEMISPHERE, SPRAY_WATERFALL, VertexRange,
};
use crate::compute::{BufferId, Buffers};
use crate::objects::{Emitter, EmitterDef, Objects, Spray, split_pose};

fn record(emitter: &Emitter) -> layout::Emitter {
    let EmitterDef { spray, count, lifetime, speed, spread, size, radius, bounce, friction, seed, mask, pose, density } =
        emitter.def;
    layout::Emitter {
        motion: emitter.motion.record(),
        origin: split_pose(&pose).integer,
        spray: match spray {
            Spray::Fountain => SPRAY_FOUNTAIN,
            Spray::Waterfall => SPRAY_WATERFALL,
            Spray::Hemisphere => SPRAY_HEMISPHERE,
            Spray::Explosion => SPRAY_EXPLOSION,
        },
        mesh: VertexRange {
            first_output: emitter.allocation.outputs.start,
            count: emitter.allocation.outputs.len() as u32,
        },
        first_particle: emitter.particles.start,
        count,
        lifetime,
        speed,
        spread,
        size,
        radius,
        bounce,
        friction,
        seed,
        mask,
        density,
        ..Default::default()
    }
}

/// Makes room for all particles, and lists them for the kernels' threads.
pub(crate) fn upload_list(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let mut particles = Vec::new();
    for (key, emitter) in objects.emitters.iter() {
        particles.extend((0..emitter.def.count).map(|index| ParticleRef { emitter: key.slot, index }));
    }
    buffers.replace_list(encoder, BufferId::ParticleRefs, particles);
}

/// Makes all of an emitter's particles unborn.
pub(crate) fn restart(encoder: &mut wgpu::CommandEncoder, emitter: &Emitter, buffers: &Buffers) {
    buffers.clear(encoder, BufferId::FreeParticles, &emitter.particles);
}

/// Uploads the emitters, with their motion over the latest frame.
pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let records: Vec<_> = objects.emitters.slots().map(|emitter| emitter.map(record).unwrap_or_default()).collect();
    buffers.replace(encoder, BufferId::Emitters, &records);
}
