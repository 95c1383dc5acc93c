//! Each cloth's material, its memory, and its rigid reference.

use glam::DVec3;

use crate::World;
use crate::error::Result;
use crate::fabric::{CURVE_POINTS, Model};
use crate::solve::layout::{
    CORNER_MEMORIES, HINGE_MEMORIES, Law, NONE, PLATE_LINEAR, PLATE_METRIC, PLATE_NONE, PLATE_THREADS,
};
use crate::solve::{Needs, Table};
use crate::world::cloth::Cloth;

impl Cloth {
    fn has_memory(&self) -> bool {
        self.def.fabric.hysteresis != 0.0 || self.def.fabric.yield_curvature.is_some()
    }

    fn law(&self) -> Law {
        let fabric = &self.def.fabric;
        let curves =
            fabric.curves().map(|curve| curve.map_or([[0.0; 2]; CURVE_POINTS], |curve| curve.normalised_points()));
        let hinge_memories = self.memories.start + CORNER_MEMORIES * self.at.corners.len() as u32;
        Law {
            membrane: fabric.membrane_moduli(),
            plate: match self.def.model {
                _ if !self.makeup().has_plates() => PLATE_NONE,
                Model::Metric => PLATE_METRIC,
                Model::Hybrid => PLATE_LINEAR,
                _ => PLATE_THREADS,
            },
            first_region: self.first_region.unwrap_or(NONE),
            damping: fabric.damping,
            hysteresis: fabric.hysteresis,
            yield_curvature: fabric.yield_curvature.unwrap_or(0.0),
            has_curves: (fabric.curves() != [None; 4]).into(),
            corner_memories: self.memories.start.wrapping_sub(CORNER_MEMORIES * self.at.corners.start),
            hinge_memories: hinge_memories.wrapping_sub(HINGE_MEMORIES * self.at.hinges.start),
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
        for (_, cloth) in self.cloths.iter_mut().filter(|(_, cloth)| cloth.has_memory() == cloth.memories.is_empty()) {
            arena.release(&std::mem::take(&mut cloth.memories));
            if cloth.has_memory() {
                let count =
                    CORNER_MEMORIES * cloth.at.corners.len() as u32 + HINGE_MEMORIES * cloth.at.hinges.len() as u32;
                if arena.find(count) + count > self.storage.most_units(Table::Memories) {
                    return Err(crate::Error::TooLarge(
                        "this device has no room for so much `hysteresis` or so many creases; use coarser meshes"
                            .into(),
                    ));
                }
                cloth.memories = arena.take(count);
                self.storage.fit(encoder, Table::Memories, arena.end());
                self.storage.clear(encoder, Table::Memories, &cloth.memories);
            }
        }
        Ok(())
    }

    pub(super) fn flush_laws(&mut self, encoder: &mut wgpu::CommandEncoder, needs: &mut Needs) -> Result<()> {
        self.allot_memories(encoder)?;
        let laws: Vec<_> = self.cloths.slots().map(|cloth| cloth.map_or_else(Law::default, Cloth::law)).collect();
        self.storage.replace(encoder, Table::Laws, &laws);
        for (_, cloth) in self.cloths.iter() {
            needs.memory |= cloth.has_memory();
            needs.plates |= cloth.makeup().has_plates();
            if cloth.def.model == Model::Hybrid {
                needs.reference = true;
                self.storage.fit(encoder, Table::RestPoints, cloth.vertices().end);
                self.storage.write(encoder, Table::RestPoints, cloth.vertices().start, &cloth.rest_points());
            }
        }
        Ok(())
    }
}
