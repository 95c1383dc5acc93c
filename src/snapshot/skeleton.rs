//! Skeletons and skins in a snapshot.

use super::format::{MorphRecord, Reader, SkeletonRecord, SkinRecord, Writer, damaged};
use super::motion::{motion_record, read_motion};
use crate::error::Result;
use crate::handle::{SkeletonId, Slots};
use crate::mesh::{MorphDelta, Skin};
use crate::objects::{Skeleton, SkeletonPose};
use glam::Mat4;

pub(super) fn write_skeletons(writer: &mut Writer, skeletons: &Slots<Skeleton>) {
    writer.list(skeletons.iter().map(|(key, skeleton)| SkeletonRecord {
        slot: key.slot,
        generation: key.generation,
        motion: motion_record(&skeleton.motion),
    }));
    for (_, skeleton) in skeletons.iter() {
        for pose in [&skeleton.start, &skeleton.target, &skeleton.interpolated, &skeleton.simulated[1]] {
            writer.list(pose.joints.iter().map(|&joint| Mat4::from(joint).to_cols_array()));
            writer.list(pose.morph_weights.iter().copied());
        }
    }
}

/// In slots that take the place of `held`.
pub(super) fn read_skeletons(reader: &mut Reader<'_>, held: &Slots<Skeleton>) -> Result<Slots<Skeleton>> {
    let records: Vec<SkeletonRecord> = if reader.version >= 3 { reader.list()? } else { Vec::new() };
    let entries = records.into_iter().map(|record| {
        let mut read = || SkeletonPose::new(&reader.list()?, &reader.list()?);
        let [start, target, interpolated, simulated] = [read()?, read()?, read()?, read()?];
        let sizes = |pose: &SkeletonPose| (pose.joints.len(), pose.morph_weights.len());
        [&target, &interpolated, &simulated].map(sizes).eq(&[sizes(&start); 3]).then_some(()).ok_or_else(damaged)?;
        let (motion, simulated) = (read_motion(record.motion)?, [simulated.clone(), simulated]);
        Ok((record.slot, record.generation, Skeleton { motion, start, target, interpolated, simulated }))
    });
    held.with_entries(entries.collect::<Result<_>>()?).ok_or_else(damaged)
}

pub(super) fn write_skin(writer: &mut Writer, skin: Option<(SkeletonId, &Skin)>) {
    writer.list(skin.map(|(skeleton, _)| skeleton.0.slot));
    if let Some((_, skin)) = skin {
        let vertices = skin.positions.iter().zip(&skin.joints).zip(&skin.weights);
        writer.list(vertices.map(|((&position, &joints), &weights)| SkinRecord { position, joints, weights }));
        writer.list(skin.morphs.iter().map(|&MorphDelta { vertex, target, offset }| MorphRecord {
            vertex,
            target,
            offset,
        }));
    }
}

pub(super) fn read_skin(
    reader: &mut Reader<'_>,
    skeletons: &Slots<Skeleton>,
    vertices: usize,
) -> Result<Option<(SkeletonId, Skin)>> {
    let Some(&slot) = reader.list()?.first() else { return Ok(None) };
    let (key, skeleton) = skeletons.in_slot(slot).ok_or_else(damaged)?;
    let records: Vec<SkinRecord> = reader.list()?;
    let morphs =
        reader.list()?.into_iter().map(|MorphRecord { vertex, target, offset }| MorphDelta { vertex, target, offset });
    let (positions, joints) = records.iter().map(|record| (record.position, record.joints)).unzip();
    let weights: Vec<_> = records.iter().map(|record| record.weights).collect();
    // Scaling the weights once more would change their last bits.
    let skin = Skin { weights: weights.clone(), ..Skin::new(positions, joints, weights)?.with_morphs(morphs)? };
    skin.morphs.iter().all(|morph| (morph.vertex as usize) < vertices).then_some(()).ok_or_else(damaged)?;
    skeleton.check_skin(&skin, vertices).map(|()| Some((SkeletonId(key), skin)))
}
