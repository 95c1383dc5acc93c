//! Constraints in a snapshot.

use super::format::{ConstraintRecord, Reader, TieRecord, Writer, damaged};
use super::restore::read_track;
use super::save::track_record;
use crate::error::Result;
use crate::solve::BufferId;
use crate::compute::layout::{CONSTRAINT_VERTEX_PAIR, ConstraintEntry};
use crate::world::constraint::Constraint;
use crate::world::handle::Slots;
use crate::{ClothId, World};

impl World {
    pub(super) fn write_constraints(&self, writer: &mut Writer) {
        let cloths = self.cloths.oldest_first();
        let rank = |cloth: ClothId| cloths.iter().position(|(key, _)| *key == cloth.0).unwrap_or(0);
        writer.list(self.constraints.iter().map(|(key, constraint)| ConstraintRecord {
            slot: key.slot,
            generation: key.generation,
            cloths: constraint.cloths.map(|cloth| rank(cloth) as u32),
            track: track_record(&constraint.track),
            kind: constraint.entries[0].kind,
            axis: constraint.entries[0].axis,
            stiffness: constraint.entries[0].stiffness,
        }));
        for (_, constraint) in self.constraints.iter() {
            let [own, other] = constraint.cloths.map(|cloth| &cloths[rank(cloth)].1.mesh.rest().input_indices);
            writer.list(constraint.entries.iter().map(|tie| TieRecord {
                vertex: own[tie.vertex as usize],
                other: other[tie.other as usize],
                place: tie.place,
            }));
        }
    }

    pub(super) fn read_constraints(&self, reader: &mut Reader<'_>) -> Result<Slots<Constraint>> {
        let all: Vec<_> = self.cloths().collect();
        let records = if reader.version < 4 { Vec::new() } else { reader.list()? };
        let mut entries = Vec::new();
        for ConstraintRecord { slot, generation, cloths, track, kind, axis, stiffness } in records {
            let [own, other] = cloths.map(|rank| all.get(rank as usize).copied().ok_or_else(damaged));
            let cloths = [own?, other?];
            let source =
                |side: usize, vertex| self.mesh(cloths[side])?.simulated_index("snapshot", vertex)?.ok_or_else(damaged);
            let entries = reader.list()?.into_iter().map(|TieRecord { vertex, other, place }| {
                let (vertex, other) = (source(0, vertex)?, source(1, other)?);
                Ok(ConstraintEntry { place, vertex, axis, other, kind, stiffness, ..ConstraintEntry::default() })
            });
            let entries: Vec<_> = entries.collect::<Result<_>>()?;
            if entries.is_empty() || kind > CONSTRAINT_VERTEX_PAIR {
                return Err(damaged());
            }
            entries.push((slot, generation, Constraint { cloths, entries, track: read_track(track)? }));
        }
        let count: usize = entries.iter().map(|entry| entry.2.entries.len()).sum();
        self.buffers.check_list(BufferId::VertexConstraints, count + 1, "constrained vertices")?;
        self.constraints.with_entries(entries).ok_or_else(damaged)
    }
}
