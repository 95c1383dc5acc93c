//! Brings the GPU up to date with the changes made since the last upload.

use std::collections::HashMap;

use super::budget::StepBudget;
use super::cloth_upload::{SetupInputs, UploadedCloth, restart_sleep_timer};
use super::stale::Stale;
use super::systems::{Parts, Systems};
use crate::bodies::{Bodies, BodyInputs};
use crate::character::teleport;
use crate::collision::bent_edges;
use crate::compute::layout::NONE;
use crate::compute::{BufferId, Compute, KernelId};
use crate::constraints::entries;
use crate::error::Result;
use crate::forces::{pressure, rest_scale, rope_drag, sealed_air};
use crate::handle::ClothId;
use crate::objects::{Follower, Guide, Objects};
use crate::output::render_mesh;
use crate::particles::emitters;
use crate::settings::{Integrator, Solver};
use crate::sewing;

/// What an upload leaves for its caller to do.
pub(super) struct Uploaded {
    /// Newly pinned vertices have yet to note their place in their pin's frame.
    pub pins_changed: bool,
    /// Every cloth is to wake in the next substep.
    pub wakes_all: bool,
    /// Some cloth's sleep timer was restarted.
    pub has_woken: bool,
    /// To run once, after the pins have been captured.
    pub body_kernels: Vec<KernelId>,
}

#[derive(Default)]
pub(super) struct Uploads {
    stale: Stale,
    cloths: HashMap<ClothId, UploadedCloth>,
}

impl Uploads {
    /// Takes in the record of changes, and uploads nothing yet.
    pub fn note_changes(&mut self, objects: &mut Objects, systems: &mut Systems) {
        objects.changes.take().into_iter().for_each(|change| self.stale.apply(change, systems));
    }

    /// The cloth must have been uploaded.
    pub fn cloth(&mut self, id: ClothId) -> &mut UploadedCloth {
        self.cloths.entry(id).or_default()
    }

    pub fn upload(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        parts: &mut Parts<'_>,
        settings: &Solver,
        budget: &StepBudget,
        next_substep: u32,
    ) -> Result<Uploaded> {
        // The large buffers grow first, while a lack of memory still leaves all as it was.
        parts.compute.check()?;
        parts.compute.buffers.reserve_allocations(encoder)?;
        self.note_changes(parts.objects, parts.systems);
        let mut stale = std::mem::take(&mut self.stale);
        stale.removed_cloths.iter().for_each(|id| drop(self.cloths.remove(id)));
        for (key, cloth) in parts.objects.cloths.iter().filter(|_| stale.layout) {
            let was_open = std::mem::replace(&mut self.cloth(ClothId(key)).is_open, cloth.is_open);
            if was_open && !cloth.is_open {
                sewing::weld(encoder, parts.compute, cloth);
            }
        }
        if stale.layout {
            self.upload_layout(encoder, parts);
        }
        parts.systems.collision.upload_vertices(encoder, parts.objects, &mut parts.compute.buffers);
        parts.objects.inherit_motions();
        self.upload_cloths(encoder, parts, &mut stale, settings, budget, next_substep);

        let Parts { objects, systems, compute } = parts;
        if stale.lists || stale.layout {
            systems.character.upload(encoder, objects, &mut compute.buffers);
            pressure::upload(encoder, objects, &mut compute.buffers);
            rest_scale::upload(encoder, objects, &mut compute.buffers);
            sewing::upload(encoder, objects, &mut compute.buffers);
            bent_edges::upload(encoder, objects, &mut compute.buffers);
            entries::upload(encoder, objects, &mut compute.buffers);
        }
        for emitter in stale.restarted_emitters.iter().flat_map(|id| objects.emitters.get(id.0)) {
            emitters::restart(encoder, emitter, &compute.buffers);
        }
        for (id, _) in stale.cloths.iter().filter(|(_, cloth)| cloth.particles) {
            // A skin has started the cloth where its skeleton was teleported to.
            if let Ok(cloth) = objects.cloths.get_mut(id.0) {
                cloth.teleport.take_if(|_| matches!(cloth.follower, Some(Follower { guide: Guide::Skin(..), .. })));
            }
        }
        for (&id, _) in stale.cloths.iter().filter(|(_, cloth)| cloth.particles || cloth.topology) {
            systems.bodies.forget_pins(id);
        }
        let inputs = BodyInputs {
            may_sleep: settings.sleep,
            next_substep,
            is_layout_stale: stale.layout,
            are_pins_stale: stale.lists || stale.cloths.values().any(|cloth| cloth.pins),
        };
        let body_kernels = systems.bodies.upload(encoder, objects, compute, &inputs);
        let has_teleported = teleport::apply(encoder, objects, compute);
        if stale.layout {
            compute.buffers.uploader.trim();
        }
        parts.compute.buffers.check()?;
        Ok(Uploaded {
            pins_changed: has_teleported || stale.cloths.values().any(|cloth| cloth.pins),
            wakes_all: stale.wakes_all,
            body_kernels,
            has_woken: stale.cloths.values().any(|cloth| cloth.sleep),
        })
    }

    fn upload_layout(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        Parts { objects, systems, compute }: &mut Parts<'_>,
    ) {
        self.upload_tiles(encoder, objects, compute);
        rope_drag::upload(encoder, objects, &mut compute.buffers);
        render_mesh::upload(encoder, objects, &mut compute.buffers);
        systems.forces.upload_regions(encoder, objects, &mut compute.buffers);
        emitters::upload_list(encoder, objects, &mut compute.buffers);
        systems.collision.invalidate_bvh();
        systems.forces.invalidate();
        systems.solver.invalidate();
    }

    fn upload_tiles(&mut self, encoder: &mut wgpu::CommandEncoder, objects: &Objects, compute: &mut Compute) {
        let (buffers, grid) = (&mut compute.buffers, &mut compute.dispatcher.grid);
        let mut tiles = Vec::new();
        for (key, cloth) in objects.cloths.iter() {
            let first = tiles.len() as u32;
            tiles.extend(cloth.records().tiles(key.slot));
            self.cloth(ClothId(key)).tiles = first..tiles.len() as u32;
        }
        grid.tiles = tiles.len() as u32;
        tiles.extend(Bodies::tiles(objects));
        buffers.replace(encoder, BufferId::Tiles, &tiles);
        grid.body_tiles = tiles.len() as u32 - grid.tiles;
        grid.cloths = objects.cloths.slots().len() as u32 + grid.body_tiles;
        buffers.fit(encoder, BufferId::Cloths, grid.cloths);
        for (slot, _) in (0..).zip(objects.cloths.slots()).filter(|(_, cloth)| cloth.is_none()) {
            buffers.clear(encoder, BufferId::Cloths, &(slot..slot + 1));
        }
    }

    fn upload_cloths(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        Parts { objects, systems, compute }: &mut Parts<'_>,
        all_stale: &mut Stale,
        settings: &Solver,
        budget: &StepBudget,
        next_substep: u32,
    ) {
        let (buffers, joined) = (&mut compute.buffers, entries::joined_cloths(objects));
        for (key, cloth) in objects.cloths.iter() {
            let id = ClothId(key);
            let (uploaded, mut stale) = (self.cloth(id), all_stale.cloths.get(&id).copied().unwrap_or_default());
            if stale.rest_lengths {
                stale.pins |= cloth.def.tether_slack.is_some();
                all_stale.lists |= objects.refined_cloths().any(|refined| refined == id);
                if cloth.def.model.has_springs() || cloth.def.fabric.strain_limit.is_some() {
                    systems.forces.invalidate();
                }
            }
            if stale.pins {
                let pin_tags = objects.pin_tags(id, cloth);
                stale.bending |= uploaded.upload_pins(encoder, buffers, cloth, &pin_tags);
                if cloth.def.tether_slack.is_some() {
                    systems.character.update_tethers(id, cloth, &pin_tags);
                    all_stale.lists = true;
                }
            }
            if stale.bending || (stale.rest_lengths && settings.integrator == Integrator::Xpbd) {
                // XPBD's constraints hold the bending stiffness and the rest lengths too.
                systems.solver.invalidate();
            }
            uploaded.upload_elements(encoder, buffers, cloth, stale, budget);
            let (first_region, joined) = (systems.forces.first_region(id), joined.get(&id).copied());
            let setup =
                uploaded.setup_for(cloth, stale, &SetupInputs { settings, budget, next_substep, first_region, joined });
            if stale.particles
                || stale.sealed_air
                || (setup.sealed_table != NONE && uploaded.setup.sealed_table == NONE)
            {
                sealed_air::upload(encoder, cloth, buffers);
            }
            uploaded.upload_setup(encoder, buffers, id, setup);
            if stale.particles {
                buffers.clear(encoder, BufferId::InternalState, &systems.forces.internal_state(id));
                uploaded.upload_start(encoder, buffers, objects, id, cloth);
            } else if stale.sleep || all_stale.sleep {
                restart_sleep_timer(encoder, buffers, id);
            }
        }
    }
}
