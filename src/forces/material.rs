//! Each cloth's material, its memory, and its rigid reference.

use glam::DVec3;

use crate::World;
use crate::error::Result;
use crate::fabric::{CURVE_POINTS, Model};
use crate::compute::layout::{
    CORNER_STATE_SIZE, HINGE_STATE_SIZE, Material, NONE, MEMBRANE_COROTATED, MEMBRANE_GREEN, MEMBRANE_NONE, MEMBRANE_STRETCH,
};
use crate::solve::{ActivePasses, BufferId};
use crate::world::cloth::Cloth;

impl Cloth {
    fn has_memory(&self) -> bool {
        self.def.fabric.hysteresis != 0.0 || self.def.fabric.yield_curvature.is_some()
    }

    fn law(&self) -> Material {
        let fabric = &self.def.fabric;
        let curves =
            fabric.curves().map(|curve| curve.map_or([[0.0; 2]; CURVE_POINTS], |curve| curve.normalised_points()));
        let hinge_state_offset = self.internal_state.start + CORNER_STATE_SIZE * self.at.corners.len() as u32;
        Material {
            membrane: fabric.membrane_moduli(),
            membrane_model: match self.def.model {
                _ if !self.material().has_plates() => MEMBRANE_NONE,
                Model::Metric => MEMBRANE_GREEN,
                Model::Hybrid => MEMBRANE_COROTATED,
                _ => MEMBRANE_STRETCH,
            },
            first_region: self.first_region.unwrap_or(NONE),
            damping: fabric.damping,
            hysteresis: fabric.hysteresis,
            yield_curvature: fabric.yield_curvature.unwrap_or(0.0),
            has_curves: (fabric.curves() != [None; 4]).into(),
            corner_state_offset: self.internal_state.start.wrapping_sub(CORNER_STATE_SIZE * self.at.corners.start),
            hinge_state_offset: hinge_state_offset.wrapping_sub(HINGE_STATE_SIZE * self.at.hinges.start),
            curves: bytemuck::cast(curves),
        }
    }

    /// About its centre of mass, each with its share of the mass.
    fn rest_points(&self) -> Vec<[f32; 4]> {
        let total: f32 = self.mass_areas.iter().sum();
        let weighted = self.mesh.rest().positions.iter().zip(self.mass_areas.iter().map(|area| area / total));
        let centre: DVec3 = weighted.clone().map(|(position, share)| position * f64::from(share)).sum();
        weighted.map(|(position, share)| (position - centre).as_vec3().extend(share).into()).collect()
    }
}

impl World {
    /// A cloth has room for its memory while its fabric has any. It starts with none.
    pub(in crate::world) fn allot_memories(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<()> {
        let arena = &mut self.methods.memory_arena;
        for (_, cloth) in self.cloths.iter_mut().filter(|(_, cloth)| cloth.has_memory() == cloth.internal_state.is_empty()) {
            arena.release(&std::mem::take(&mut cloth.internal_state));
            if cloth.has_memory() {
                let count =
                    CORNER_STATE_SIZE * cloth.at.corners.len() as u32 + HINGE_STATE_SIZE * cloth.at.hinges.len() as u32;
                if arena.find(count) + count > self.buffers.max_units(BufferId::InternalState) {
                    return Err(crate::Error::TooLarge(
                        "this device has no room for so much `hysteresis` or so many creases; use coarser meshes"
                            .into(),
                    ));
                }
                cloth.internal_state = arena.take(count);
                self.buffers.fit(encoder, BufferId::InternalState, arena.end());
                self.buffers.clear(encoder, BufferId::InternalState, &cloth.internal_state);
            }
        }
        Ok(())
    }

    pub(super) fn flush_laws(&mut self, encoder: &mut wgpu::CommandEncoder, needs: &mut ActivePasses) -> Result<()> {
        self.allot_memories(encoder)?;
        let laws: Vec<_> = self.cloths.slots().map(|cloth| cloth.map_or_else(Material::default, Cloth::law)).collect();
        self.buffers.replace(encoder, BufferId::Materials, &laws);
        for (_, cloth) in self.cloths.iter() {
            needs.memory |= cloth.has_memory();
            needs.plates |= cloth.material().has_plates();
            if cloth.def.model == Model::Hybrid {
                needs.reference = true;
                self.buffers.fit(encoder, BufferId::RestPoints, cloth.vertices().end);
                self.buffers.write(encoder, BufferId::RestPoints, cloth.vertices().start, &cloth.rest_points());
            }
        }
        Ok(())
    }
}
