//! Emitters and their particles in a snapshot.

use super::format::{EmitterRecord, GrainRecord, Reader, Writer, damaged, named, padded_name};
use super::restore::read_track;
use super::save::track_record;
use crate::error::{Error, Result};
use crate::solve::BufferId;
use crate::compute::layout::FreeParticle;
use crate::world::handle::Key;
use crate::world::track::KinematicTarget;
use crate::{EmitterDef, Spray, World};

pub(super) struct SavedEmitter {
    key: Key,
    def: EmitterDef,
    track: KinematicTarget,
    free_particles: Vec<FreeParticle>,
}

pub(super) fn write_grains(writer: &mut Writer, free_particles: &[FreeParticle]) {
    writer.list(free_particles.iter().map(|&FreeParticle { position, velocity, displacement, age, births, .. }| GrainRecord {
        vectors: [position, velocity, displacement],
        age,
        births,
    }));
}

impl World {
    pub(super) fn write_emitters(&self, writer: &mut Writer) {
        writer.list(self.emitters.oldest_first().into_iter().map(|(_, emitter)| {
            let def = &emitter.def;
            EmitterRecord {
                spray: padded_name(Spray::NAMES, &def.spray),
                track: track_record(&emitter.track),
                numbers: [def.lifetime, def.speed, def.spread, def.size, def.radius, def.bounce, def.friction],
                count: def.count,
                seed: def.seed,
                mask: def.mask,
            }
        }));
    }

    pub(super) fn read_emitters(&self, reader: &mut Reader<'_>) -> Result<Vec<SavedEmitter>> {
        let records: Vec<EmitterRecord> = if reader.version < 4 { Vec::new() } else { reader.list()? };
        let emitters = self.emitters.oldest_first();
        if !records.iter().map(|record| record.count).eq(emitters.iter().map(|(_, emitter)| emitter.def.count)) {
            let cause = "is of other emitters; add ones with the same counts, in the same order, first";
            return Err(Error::invalid("snapshot", cause));
        }
        let read = |(EmitterRecord { spray, track, numbers, count, seed, mask }, (key, _))| {
            let [lifetime, speed, spread, size, radius, bounce, friction] = numbers;
            let (spray, track) = (named(Spray::NAMES, spray)?, read_track(track)?);
            let pose = track.start;
            let def =
                EmitterDef { spray, pose, count, lifetime, speed, spread, size, radius, bounce, friction, seed, mask };
            def.check()?;
            let free_particles = reader.list()?.into_iter().map(|GrainRecord { vectors, age, births }| {
                let [position, velocity, displacement] = vectors;
                FreeParticle { position, velocity, displacement, age, births, ..FreeParticle::default() }
            });
            let free_particles: Vec<_> = free_particles.collect();
            (free_particles.len() == count as usize).then_some(SavedEmitter { key, def, track, free_particles }).ok_or_else(damaged)
        };
        records.into_iter().zip(emitters).map(read).collect()
    }

    /// After a flush.
    pub(super) fn restore_emitters(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        saved: Vec<SavedEmitter>,
    ) -> Result<()> {
        for SavedEmitter { key, def, track, free_particles } in saved {
            let emitter = self.emitters.get_mut(key)?;
            (emitter.def, emitter.track) = (def, track);
            self.buffers.write(encoder, BufferId::FreeParticles, emitter.free_particles.start, &free_particles);
        }
        self.advance_emitters(encoder, None);
        Ok(())
    }
}
