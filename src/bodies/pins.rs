//! The list of the cloth vertices that are pinned to bodies.

use std::collections::{HashMap, HashSet};

use crate::compute::layout::BodyPin;
use crate::compute::{BufferId, Buffers};
use crate::handle::ClothId;
use crate::objects::{HeldVertex, Objects};

#[derive(Default)]
pub(super) struct BodyPins {
    /// Those whose particles have noted their place in their body's frame.
    captured: HashSet<HeldVertex>,
    /// The entries of the list on the GPU.
    pub count: u32,
}

impl BodyPins {
    /// For a cloth whose particles start afresh.
    pub fn forget(&mut self, cloth: ClothId) {
        self.captured.retain(|held| held.cloth != cloth);
    }

    /// Returns whether any vertex has yet to note its place.
    pub fn upload(&mut self, encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) -> bool {
        let mut all = objects.held_vertices();
        let is_running = |held: &HeldVertex| objects.cloths.get(held.cloth.0).is_ok_and(|cloth| !cloth.is_paused);
        all.retain(is_running);
        let mut bodies: HashMap<_, _> = objects.bodies().map(|body| (body.id, (body.cloth_slot, 0.0))).collect();
        all.iter().for_each(|held| _ = bodies.entry(held.body).and_modify(|(_, count)| *count += 1.0));
        let records = all.iter().filter_map(|held| {
            let &(body_cloth, count) = bodies.get(&held.body)?;
            Some(BodyPin {
                vertex: objects.cloths.get(held.cloth.0).ok()?.allocation.first_vertex() + held.vertex,
                cloth: held.cloth.0.slot,
                body: held.body.0.slot,
                body_cloth,
                share: 1.0 / count,
                is_new: (!self.captured.contains(held)).into(),
            })
        });
        let records: Vec<_> = records.collect();
        let any_new = records.iter().any(|record| record.is_new != 0);
        (self.captured, self.count) = (all.into_iter().collect(), records.len() as u32);
        buffers.replace_list(encoder, BufferId::BodyPins, records);
        any_new
    }
}
