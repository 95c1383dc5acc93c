//! Constraints in a snapshot.

use super::format::{ConstraintEntryRecord, ConstraintRecord, Reader, Writer, damaged};
use super::motion::{motion_record, read_motion};
use crate::compute::Buffers;
use crate::compute::layout::{CONSTRAINT_VERTEX_PAIR, ConstraintEntry};
use crate::constraints::entries::check_capacity;
use crate::error::Result;
use crate::handle::{ClothId, Slots};
use crate::objects::{Constraint, Objects};

pub(super) fn write_constraints(writer: &mut Writer, objects: &Objects) {
    let cloths = objects.cloths.oldest_first();
    let rank = |cloth: ClothId| cloths.iter().position(|(key, _)| *key == cloth.0).unwrap_or(0);
    writer.list(objects.constraints.iter().map(|(key, constraint)| ConstraintRecord {
        slot: key.slot,
        generation: key.generation,
        cloths: constraint.cloths.map(|cloth| rank(cloth) as u32),
        motion: motion_record(&constraint.motion),
        kind: constraint.entries[0].kind,
        axis: constraint.entries[0].axis,
        stiffness: constraint.entries[0].stiffness,
    }));
    for (_, constraint) in objects.constraints.iter() {
        let [own, other] = constraint.cloths.map(|cloth| &cloths[rank(cloth)].1.mesh.rest().input_indices);
        writer.list(constraint.entries.iter().map(|entry| ConstraintEntryRecord {
            vertex: own[entry.vertex as usize],
            other: other[entry.other as usize],
            target_position: entry.target_position,
        }));
    }
}

pub(super) fn read_constraints(
    reader: &mut Reader<'_>,
    objects: &Objects,
    buffers: &Buffers,
) -> Result<Slots<Constraint>> {
    let all: Vec<_> = objects.cloths.keys_oldest_first().map(ClothId).collect();
    let records = if reader.version < 4 { Vec::new() } else { reader.list()? };
    let mut constraints = Vec::new();
    for ConstraintRecord { slot, generation, cloths, motion, kind, axis, stiffness } in records {
        let [own, other] = cloths.map(|rank| all.get(rank as usize).copied().ok_or_else(damaged));
        let cloths = [own?, other?];
        let source = |side: usize, vertex| {
            objects.cloths.get(cloths[side].0)?.mesh.simulated_index("snapshot", vertex)?.ok_or_else(damaged)
        };
        let entries = reader.list()?.into_iter().map(|ConstraintEntryRecord { vertex, other, target_position }| {
            let (vertex, other) = (source(0, vertex)?, source(1, other)?);
            Ok(ConstraintEntry { target_position, vertex, axis, other, kind, stiffness, ..ConstraintEntry::default() })
        });
        let entries: Vec<_> = entries.collect::<Result<_>>()?;
        if entries.is_empty() || kind > CONSTRAINT_VERTEX_PAIR {
            return Err(damaged());
        }
        constraints.push((slot, generation, Constraint { cloths, entries, motion: read_motion(motion)? }));
    }
    check_capacity(constraints.iter().map(|(.., constraint)| constraint), buffers)?;
    objects.constraints.with_entries(constraints).ok_or_else(damaged)
}
