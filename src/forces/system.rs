//! Keeps the force kernels' buffers in step with the world's cloths.

use std::collections::HashMap;
use std::ops::Range;

use super::material::{has_internal_state, internal_state_sizes, material, rest_points};
use super::passes::{ForcePasses, is_general};
use super::{region_moduli, spring_table};
use crate::compute::layout::Material;
use crate::compute::{BufferId, Buffers};
use crate::error::{Error, Result};
use crate::fabric::{Fabric, Model};
use crate::gpu::RangeAllocator;
use crate::handle::ClothId;
use crate::objects::{Cloth, Objects};
use crate::settings::Solver;

#[derive(Default)]
pub(crate) struct Forces {
    /// What the uploaded materials and springs need; None while they are stale.
    passes: Option<ForcePasses>,
    first_regions: HashMap<ClothId, u32>,
    /// The ranges of the cloths that have hysteresis or creases.
    internal_state: HashMap<ClothId, Range<u32>>,
    allocator: RangeAllocator,
}

impl Forces {
    pub fn invalidate(&mut self) {
        self.passes = None;
    }

    pub fn remove_cloth(&mut self, cloth: ClothId) {
        self.allocator.release(&self.internal_state.remove(&cloth).unwrap_or_default());
    }

    /// Whether the general path has buffers that fit the cloths, and so may hold their energies.
    pub fn has_evaluations(&self) -> bool {
        self.passes.is_some_and(|passes| passes.general)
    }

    pub fn first_region(&self, cloth: ClothId) -> Option<u32> {
        self.first_regions.get(&cloth).copied()
    }

    /// Empty for a cloth that has none.
    pub fn internal_state(&self, cloth: ClothId) -> Range<u32> {
        self.internal_state.get(&cloth).cloned().unwrap_or_default()
    }

    pub fn upload_regions(&mut self, encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
        self.first_regions = region_moduli::upload(encoder, objects, buffers);
    }

    /// Makes room for the internal state that these cloths would have with these fabrics, were it all allocated anew.
    pub fn reserve_for_fabrics<'a>(
        encoder: &mut wgpu::CommandEncoder,
        buffers: &mut Buffers,
        cloths: impl Iterator<Item = (&'a Cloth, &'a Fabric)>,
    ) -> Result<()> {
        let sizes =
            cloths.filter(|(_, fabric)| has_internal_state(fabric)).flat_map(|(cloth, _)| internal_state_sizes(cloth));
        reserve_internal_state(encoder, buffers, sizes.fold(0, u32::saturating_add))
    }

    /// Gives each cloth a zeroed range of internal state for as long as its fabric has any.
    pub fn allocate_internal_state(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        buffers: &mut Buffers,
    ) -> Result<()> {
        for (key, cloth) in objects.cloths.iter() {
            if !has_internal_state(&cloth.def.fabric) {
                self.remove_cloth(ClothId(key));
            } else if !self.internal_state.contains_key(&ClothId(key)) {
                let count = internal_state_sizes(cloth).iter().sum();
                reserve_internal_state(encoder, buffers, self.allocator.find(count) + count)?;
                let range = self.allocator.allocate(count);
                buffers.clear(encoder, BufferId::InternalState, &range);
                self.internal_state.insert(ClothId(key), range);
            }
        }
        Ok(())
    }

    /// Uploads the general path's buffers if they are stale. Fails if they would not fit.
    pub fn upload(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        buffers: &mut Buffers,
        settings: &Solver,
    ) -> Result<ForcePasses> {
        if let Some(passes) = self.passes {
            return Ok(passes);
        }
        let springs = spring_table::half_springs(objects);
        let passes = ForcePasses::with_springs(objects, settings, &springs);
        self.allocate_internal_state(encoder, objects, buffers)?;
        if passes.general {
            self.upload_materials(encoder, objects, buffers, settings)?;
        }
        if passes.springs {
            spring_table::upload(encoder, buffers, &springs)?;
        }
        Ok(*self.passes.insert(passes))
    }

    fn upload_materials(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        buffers: &mut Buffers,
        settings: &Solver,
    ) -> Result<()> {
        let general = objects.cloths.iter().filter(|(_, cloth)| is_general(cloth, settings));
        let vertex_end = general.clone().map(|(_, cloth)| cloth.vertices().end).max().unwrap_or(0);
        buffers.check_list(BufferId::Evaluations, vertex_end as usize, "vertices with this model or integrator")?;
        buffers.reserve(encoder, BufferId::Evaluations, vertex_end)?;
        let mut materials = vec![Material::default(); objects.cloths.slots().len()];
        for (key, cloth) in general {
            let id = ClothId(key);
            materials[key.slot as usize] = material(cloth, self.first_region(id), &self.internal_state(id));
            if cloth.def.model == Model::Hybrid {
                buffers.reserve(encoder, BufferId::RestPoints, cloth.vertices().end)?;
                buffers.write(encoder, BufferId::RestPoints, cloth.vertices().start, &rest_points(cloth));
            }
        }
        buffers.replace(encoder, BufferId::Materials, &materials);
        Ok(())
    }
}

fn reserve_internal_state(encoder: &mut wgpu::CommandEncoder, buffers: &mut Buffers, count: u32) -> Result<()> {
    if count > buffers.max_units(BufferId::InternalState) {
        let cause = "this device has no room for so much `hysteresis` or so many creases; use coarser meshes";
        return Err(Error::TooLarge(cause.into()));
    }
    buffers.reserve(encoder, BufferId::InternalState, count)
}
