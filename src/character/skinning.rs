//! The lists that the kernels of skinning, leashes, pressure and sewing run over.

use std::collections::HashMap;

use super::{Follower, Guide};
use crate::error::Result;
use crate::mesh::{to_f64, vertex_normals};
use crate::solve::BufferId;
use crate::compute::layout::{self, PressureVertex, MorphOffset, NONE, SkinnedPoint};
use crate::world::cloth::Cloth;
use crate::world::handle::SkeletonId;
use crate::world::pin::pin_tag;
use crate::{Skin, World};

/// Makes skinned points, and lists their morph offsets.
struct Skinner {
    /// Each skeleton's first entry, and that of its first morph weight.
    entries: HashMap<SkeletonId, [u32; 2]>,
    morph_offsets: Vec<MorphOffset>,
}

impl Skinner {
    fn point(&mut self, skeleton: SkeletonId, skin: &Skin, input: u32) -> SkinnedPoint {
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
}

impl World {
    /// Refuses so many more entries of stances, morph offsets and leashes, if they would not fit.
    pub(in crate::world) fn check_wear_room(&self, [entries, morphs, motion_limits]: [usize; 3]) -> Result<()> {
        let held: usize = self.skeletons.iter().map(|(_, skeleton)| 3 * skeleton.entry_count() as usize).sum();
        self.buffers.check_list(BufferId::SkeletonPoses, held + entries, "rows of joint matrices")?;
        let of_colliders =
            self.colliders.iter().filter_map(|(_, collider)| collider.skin.as_ref()).map(|(_, skin)| skin.morphs.len());
        let of_cloths = self
            .followers()
            .map(|(_, _, follower)| if let Guide::Skin(_, skin) = &follower.guide { skin.morphs.len() } else { 0 });
        self.buffers.check_list(
            BufferId::MorphOffsets,
            of_colliders.chain(of_cloths).sum::<usize>() + morphs,
            "morph offsets",
        )?;
        let leashed =
            self.cloths.iter().filter(|(_, cloth)| cloth.follower.is_some() || cloth.def.tether_slack.is_some());
        let held: usize = leashed.map(|(_, cloth)| cloth.vertices().len()).sum();
        self.buffers.check_list(BufferId::MotionLimits, held + motion_limits, "vertices with a guide or a tether")
    }

    pub(in crate::world) fn flush_lists(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let mut end = 0;
        let entries = self.skeletons.iter().map(|(key, skeleton)| {
            end += skeleton.entry_count();
            (SkeletonId(key), [end - skeleton.entry_count(), end - skeleton.start.morph_weights.len() as u32])
        });
        let mut skinner = Skinner { entries: entries.collect(), morph_offsets: Vec::new() };

        let mut points = Vec::new();
        for (_, collider) in self.colliders.iter() {
            if let Some((skeleton, skin)) = &collider.skin {
                let inputs = collider.collider_vertices.clone().zip(&collider.geometry.input_indices);
                points.extend(
                    inputs.map(|(point, &input)| SkinnedPoint { point, ..skinner.point(*skeleton, skin, input) }),
                );
            }
        }
        let (mut motion_limits, mut pressure_vertices, mut sewn_corners) = (Vec::new(), Vec::new(), Vec::new());
        for (key, cloth) in self.cloths.iter() {
            motion_limits.extend(self.motion_limits(key.slot, cloth, &mut skinner));
            if cloth.def.pressure != 0.0 {
                let closed = cloth
                    .vertices()
                    .zip(cloth.mesh.orientation_signs().iter().copied())
                    .filter(|&(_, outwards)| outwards != 0.0);
                pressure_vertices.extend(closed.map(|(vertex, outwards)| PressureVertex { vertex, cloth: key.slot, outwards }));
            }
            if !cloth.is_sewn_up() {
                sewn_corners.extend(cloth.tables().sewn_corners(key.slot));
            }
        }
        self.buffers.replace(encoder, BufferId::MorphOffsets, &skinner.morph_offsets);
        self.buffers.replace_list(encoder, BufferId::SkinnedPoints, points);
        self.buffers.replace_list(encoder, BufferId::MotionLimits, motion_limits);
        self.buffers.replace_list(encoder, BufferId::PressureVertices, pressure_vertices);
        self.buffers.replace_list(encoder, BufferId::SewnCorners, sewn_corners);
    }

    fn motion_limits(&self, slot: u32, cloth: &Cloth, skinner: &mut Skinner) -> Vec<layout::Leash> {
        let follower = cloth.follower.as_ref().filter(|follower| follower.is_active);
        let slack = cloth.def.tether_slack.filter(|_| cloth.is_sewn_up());
        if follower.is_none() && slack.is_none() {
            return Vec::new();
        }
        let first = cloth.at.first_vertex();
        let tethered = cloth.vertices().map(|vertex| {
            let tether = cloth.tethers.get((vertex - first) as usize).copied().flatten().zip(slack);
            layout::Leash {
                cloth: slot,
                vertex,
                surface: NONE,
                max_distance: -1.0,
                backstop: -1.0,
                tether: tether.map_or(vertex, |(tether, _)| first + tether.anchor),
                tether_length: tether.map_or(-1.0, |(tether, slack)| tether.length as f32 * (1.0 + slack)),
                ..Default::default()
            }
        });
        let mut records: Vec<_> = tethered.collect();
        if let Some(follower) = follower {
            self.add_guides(&mut records, cloth, follower, skinner);
        }
        records
    }

    fn add_guides(&self, records: &mut [layout::Leash], cloth: &Cloth, follower: &Follower, skinner: &mut Skinner) {
        let (rest, leash) = (cloth.mesh.rest(), &follower.leash);
        for (record, &input) in records.iter_mut().zip(&rest.input_indices) {
            let [max_distance, backstop, blend] = leash.at(input);
            record.pin_tag = pin_tag(follower.pin.0);
            (record.max_distance, record.backstop) = (max_distance.unwrap_or(-1.0), backstop.unwrap_or(-1.0));
            (record.backstop_radius, record.blend) = (leash.backstop_radius, blend.unwrap_or(0.0));
        }
        match &follower.guide {
            Guide::Skin(skeleton, skin) => {
                let triangles =
                    rest.triangles.iter().map(|triangle| triangle.map(|vertex| rest.input_indices[vertex as usize]));
                let normals = vertex_normals(&to_f64(&skin.positions), triangles);
                let side = if leash.backstop_in_front { -1.0 } else { 1.0 };
                for (record, &input) in records.iter_mut().zip(&rest.input_indices) {
                    record.skin = skinner.point(*skeleton, skin, input);
                    record.front = (side * normals[input as usize]).as_vec3().into();
                }
            }
            Guide::Surface(owner) => {
                let mut surfaces = (self.schedule.cloth_count..).zip(self.colliders.iter());
                if let Some((surface, (_, collider))) = surfaces.find(|(_, (key, _))| *key == owner.0) {
                    records.iter_mut().for_each(|record| {
                        (record.surface, record.first_point) = (surface, collider.collider_vertices.start)
                    });
                }
            }
        }
    }

    pub(in crate::world) fn write_stances(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let entries: Vec<_> = self.skeletons.iter().flat_map(|(_, skeleton)| skeleton.entries()).collect();
        self.buffers.replace(encoder, BufferId::SkeletonPoses, &entries);
    }
}
