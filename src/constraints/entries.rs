//! Uploads constraints: an entry for each constrained vertex, and each constraint's motion.

use std::collections::HashMap;

use super::tie_groups::tie_members;
use crate::compute::layout::{CONSTRAINT_ORIENTATION, ConstraintEntry, NONE, RigidMotion};
use crate::compute::{BufferId, Buffers};
use crate::error::Result;
use crate::handle::ClothId;
use crate::objects::{Constraint, Objects};

/// Refuses these constraints together, if they would not fit.
pub(crate) fn check_capacity<'a>(constraints: impl Iterator<Item = &'a Constraint>, buffers: &Buffers) -> Result<()> {
    let count: usize = constraints.map(|constraint| constraint.entries.len()).sum();
    buffers.check_list(BufferId::VertexConstraints, count + 1, "constrained vertices")?;
    buffers.check_list(BufferId::TieMembers, 2 * count, "ends of constraints")?;
    buffers.check_list(BufferId::Contacts, 2 * count, "ends of constraints")
}

/// The cloths whose vertices a constraint joins to others, each with whether such a constraint also orients it.
pub(crate) fn joined_cloths(objects: &Objects) -> HashMap<ClothId, bool> {
    let mut joined = HashMap::new();
    for constraint in objects.constraints.values().filter(|constraint| constraint.joins_vertices()) {
        for cloth in constraint.cloths {
            *joined.entry(cloth).or_default() |= constraint.entries[0].kind == CONSTRAINT_ORIENTATION;
        }
    }
    joined
}

pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let pairs: Vec<_> = objects.vertex_pairs().collect();
    buffers.replace_list(encoder, BufferId::TieMembers, tie_members(&pairs));
    buffers.replace_list(encoder, BufferId::PairConstraints, pairs);
    let mut all: Vec<_> = objects.constraint_entries().filter(|entry| entry.kind < CONSTRAINT_ORIENTATION).collect();
    all.sort_by_key(|entry| entry.vertex);
    // The kernel scans on to a sentinel.
    all.extend(all.first().map(|_| ConstraintEntry { vertex: NONE, ..ConstraintEntry::default() }));
    buffers.replace_list(encoder, BufferId::VertexConstraints, all);
}

pub(crate) fn upload_motions(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let motion =
        |slot: Option<&Constraint>| slot.map_or_else(RigidMotion::default, |constraint| constraint.motion.record());
    buffers.replace(encoder, BufferId::ConstraintMotions, &objects.constraints.slots().map(motion).collect::<Vec<_>>());
}
