//! Emitters and their particles in a snapshot.

use super::format::{EmitterRecord, FreeParticleRecord, Reader, Writer, damaged, named, padded_name};
use super::motion::{motion_record, read_motion};
use crate::compute::layout::FreeParticle;
use crate::compute::{BufferId, Buffers};
use crate::error::{Error, Result};
use crate::handle::Key;
use crate::objects::{EmitterDef, KinematicTarget, Objects, Spray};
use crate::particles::emitters;

pub(super) struct SavedEmitter {
    key: Key,
    def: EmitterDef,
    motion: KinematicTarget,
    particles: Vec<FreeParticle>,
}

pub(super) fn write_particles(writer: &mut Writer, particles: &[FreeParticle]) {
    writer.list(particles.iter().map(|&FreeParticle { position, velocity, displacement, age, births, .. }| {
        FreeParticleRecord { vectors: [position, velocity, displacement], age, births }
    }));
}

pub(super) fn write_emitters(writer: &mut Writer, objects: &Objects) {
    writer.list(objects.emitters.oldest_first().into_iter().map(|(_, emitter)| {
        let def = &emitter.def;
        EmitterRecord {
            spray: padded_name(Spray::NAMES, &def.spray),
            motion: motion_record(&emitter.motion),
            numbers: [def.lifetime, def.speed, def.spread, def.size, def.radius, def.bounce, def.friction],
            count: def.count,
            seed: def.seed,
            mask: def.mask,
        }
    }));
}

pub(super) fn read_emitters(reader: &mut Reader<'_>, objects: &Objects) -> Result<Vec<SavedEmitter>> {
    let records: Vec<EmitterRecord> = if reader.version < 4 { Vec::new() } else { reader.list()? };
    let held = objects.emitters.oldest_first();
    if !records.iter().map(|record| record.count).eq(held.iter().map(|(_, emitter)| emitter.def.count)) {
        let cause = "is of other emitters; add ones with the same counts, in the same order, first";
        return Err(Error::invalid("snapshot", cause));
    }
    let read = |(EmitterRecord { spray, motion, numbers, count, seed, mask }, (key, _))| {
        let [lifetime, speed, spread, size, radius, bounce, friction] = numbers;
        let (spray, motion) = (named(Spray::NAMES, spray)?, read_motion(motion)?);
        let pose = motion.start;
        let density = EmitterDef::default().density;
        let def = EmitterDef {
            spray,
            pose,
            count,
            lifetime,
            speed,
            spread,
            size,
            radius,
            density,
            bounce,
            friction,
            seed,
            mask,
        };
        def.check()?;
        let particles = reader.list()?.into_iter().map(|FreeParticleRecord { vectors, age, births }| {
            let [position, velocity, displacement] = vectors;
            FreeParticle { position, velocity, displacement, age, births, ..FreeParticle::default() }
        });
        let particles: Vec<_> = particles.collect();
        (particles.len() == count as usize).then_some(SavedEmitter { key, def, motion, particles }).ok_or_else(damaged)
    };
    records.into_iter().zip(held).map(read).collect()
}

pub(super) fn write_densities(writer: &mut Writer, objects: &Objects) {
    writer.list(objects.emitters.oldest_first().into_iter().map(|(_, emitter)| emitter.def.density));
}

pub(super) fn read_densities(reader: &mut Reader<'_>, emitters: &mut [SavedEmitter]) -> Result<()> {
    let densities = if reader.version < 6 { Vec::new() } else { reader.list()? };
    emitters.iter_mut().zip(densities).try_for_each(|(emitter, density)| {
        emitter.def.density = density;
        emitter.def.check()
    })
}

/// The emitters must have been uploaded.
pub(super) fn restore_emitters(
    encoder: &mut wgpu::CommandEncoder,
    objects: &mut Objects,
    buffers: &mut Buffers,
    saved: Vec<SavedEmitter>,
) -> Result<()> {
    for SavedEmitter { key, def, motion, particles } in saved {
        let emitter = objects.emitters.get_mut(key)?;
        (emitter.def, emitter.motion) = (def, motion);
        buffers.write(encoder, BufferId::FreeParticles, emitter.particles.start, &particles);
    }
    emitters::upload(encoder, objects, buffers);
    Ok(())
}
