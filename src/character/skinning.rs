//! The records of linear blend skinning, for colliders and for cloths' skinning targets.

use std::collections::HashMap;

use crate::compute::layout::{MorphOffset, SkinnedPoint};
use crate::handle::SkeletonId;
use crate::mesh::Skin;
use crate::objects::Objects;

/// Makes skinned points, and collects their morph offsets.
pub(super) struct Skinner {
    /// Each skeleton's first entry in the buffer of poses, and that of its first morph weight.
    entries: HashMap<SkeletonId, [u32; 2]>,
    pub morph_offsets: Vec<MorphOffset>,
}

impl Skinner {
    pub fn new(objects: &Objects) -> Self {
        let mut end = 0;
        let entries = objects.skeletons.iter().map(|(key, skeleton)| {
            end += skeleton.entry_count();
            (SkeletonId(key), [end - skeleton.entry_count(), end - skeleton.start.morph_weights.len() as u32])
        });
        Self { entries: entries.collect(), morph_offsets: Vec::new() }
    }

    pub fn point(&mut self, skeleton: SkeletonId, skin: &Skin, input: u32) -> SkinnedPoint {
        let [first_joint, first_weight] = self.entries[&skeleton];
        let first_morph = self.morph_offsets.len() as u32;
        let morphs = skin.morphs_of(input).iter();
        self.morph_offsets
            .extend(morphs.map(|morph| MorphOffset { offset: morph.offset, weight: first_weight + morph.target }));
        SkinnedPoint {
            position: skin.positions[input as usize],
            joints: skin.joints[input as usize].map(|joint| first_joint + 3 * joint),
            weights: skin.weights[input as usize],
            first_morph,
            morph_end: self.morph_offsets.len() as u32,
            ..SkinnedPoint::default()
        }
    }

    pub fn collider_points(&mut self, objects: &Objects) -> Vec<SkinnedPoint> {
        let mut points = Vec::new();
        for collider in objects.colliders.values() {
            if let Some((skeleton, skin)) = &collider.skin {
                let inputs = collider.vertices.clone().zip(&collider.geometry.input_indices);
                points
                    .extend(inputs.map(|(point, &input)| SkinnedPoint { point, ..self.point(*skeleton, skin, input) }));
            }
        }
        points
    }
}
