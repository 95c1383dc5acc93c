//! Several fabrics in one cloth.

use std::collections::BTreeMap;

use super::{ClothId, World};
use crate::error::{Error, Result, check_range};
use crate::fabric::Fabric;
use crate::solve::Table;
use crate::solve::layout::MOST_MODULI;

impl World {
    /// Gives one of the mesh's [regions](crate::Mesh::with_regions) its own density, stretch, shear,
    /// bend and poisson. All else stays as in the cloth's fabric.
    pub fn set_region_fabric(&mut self, cloth: ClothId, region: u32, fabric: Fabric) -> Result<()> {
        let mut fabrics = self.cloths.get(cloth.0)?.region_fabrics.clone();
        fabrics.insert(region, fabric);
        self.check_region_fabrics(cloth, &fabrics)?;
        self.replace_region_fabrics(cloth, fabrics)
    }

    pub(super) fn check_region_fabrics(&self, id: ClothId, fabrics: &BTreeMap<u32, Fabric>) -> Result<()> {
        let count = self.cloths.get(id.0)?.makeup().region_count();
        fabrics
            .iter()
            .try_for_each(|(&region, fabric)| check_range("region", region, 0, count - 1, "").and(fabric.check()))?;
        let cloth = self.cloths.get(id.0)?;
        fabrics.keys().try_for_each(|&region| {
            let fabric = crate::solve::Makeup { regions: fabrics, ..cloth.makeup() }.region_fabric(region);
            fabric.check().and(cloth.def.model.check(&fabric, false))
        })?;
        let varied = self
            .cloths
            .iter()
            .filter(|(key, cloth)| !if *key == id.0 { fabrics } else { &cloth.region_fabrics }.is_empty());
        if varied.map(|(_, cloth)| cloth.makeup().region_count()).sum::<u32>() > MOST_MODULI {
            return Err(Error::TooLarge(format!(
                "cloths of several fabrics may have {MOST_MODULI} regions in all; use fewer"
            )));
        }
        Ok(())
    }

    pub(super) fn replace_region_fabrics(&mut self, cloth: ClothId, fabrics: BTreeMap<u32, Fabric>) -> Result<()> {
        let cloth = self.cloths.get_mut(cloth.0)?;
        if !(fabrics.is_empty() && cloth.region_fabrics.is_empty()) {
            cloth.region_fabrics = fabrics;
            cloth.weigh();
            (cloth.outdated.bending, cloth.outdated.pins, self.tiles_outdated) = (true, true, true);
        }
        Ok(())
    }

    pub(super) fn flush_regions(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let mut moduli = Vec::new();
        for (_, cloth) in self.cloths.iter_mut() {
            cloth.first_region = (!cloth.region_fabrics.is_empty()).then_some(moduli.len() as u32);
            if cloth.first_region.is_some() {
                moduli.extend(
                    (0..cloth.makeup().region_count())
                        .map(|region| cloth.makeup().region_fabric(region).membrane_moduli()),
                );
            }
        }
        self.storage.write(encoder, Table::RegionModuli, 0, &moduli);
    }
}
