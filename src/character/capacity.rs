//! How many joints, morph offsets and limited vertices the device holds.

use crate::compute::{BufferId, Buffers};
use crate::error::Result;
use crate::objects::{Guide, Objects};

/// What a call would add to a world.
#[derive(Default)]
pub(crate) struct Addition {
    pub pose_entries: usize,
    pub morph_offsets: usize,
    pub limited_vertices: usize,
}

pub(crate) fn check_capacity(objects: &Objects, buffers: &Buffers, added: Addition) -> Result<()> {
    let entries: usize = objects.skeletons.values().map(|skeleton| 3 * skeleton.entry_count() as usize).sum();
    buffers.check_list(BufferId::SkeletonPoses, entries + added.pose_entries, "rows of joint matrices")?;

    let of_colliders =
        objects.colliders.values().filter_map(|collider| collider.skin.as_ref()).map(|(_, skin)| skin.morphs.len());
    let of_cloths = objects
        .followers()
        .map(|(_, _, follower)| if let Guide::Skin(_, skin) = &follower.guide { skin.morphs.len() } else { 0 });
    let offsets: usize = of_colliders.chain(of_cloths).sum();
    buffers.check_list(BufferId::MorphOffsets, offsets + added.morph_offsets, "morph offsets")?;

    let limited = objects.cloths.values().filter(|cloth| cloth.follower.is_some() || cloth.def.tether_slack.is_some());
    let vertices: usize = limited.map(|cloth| cloth.vertices().len()).sum();
    buffers.check_list(BufferId::MotionLimits, vertices + added.limited_vertices, "vertices with a guide or a tether")
}
