//! The membrane moduli of cloths that have several fabrics.

use std::collections::{BTreeMap, HashMap};

use crate::compute::layout::{MAX_REGIONS, MembraneMaterial};
use crate::compute::{BufferId, Buffers};
use crate::elements::membrane_material;
use crate::error::{Error, Result};
use crate::fabric::Fabric;
use crate::handle::ClothId;
use crate::objects::Objects;

/// Refuses these fabrics for a cloth's regions, if they are wrong or would not fit.
pub(crate) fn check(objects: &Objects, id: ClothId, fabrics: &BTreeMap<u32, Fabric>) -> Result<()> {
    objects.cloths.get(id.0)?.check_region_fabrics(fabrics)?;
    let varied = objects
        .cloths
        .iter()
        .filter(|(key, cloth)| !if *key == id.0 { fabrics } else { &cloth.region_fabrics }.is_empty());
    if varied.map(|(_, cloth)| cloth.material().region_count()).sum::<u32>() > MAX_REGIONS {
        let cause = format!("cloths of several fabrics may have {MAX_REGIONS} regions in all; use fewer");
        return Err(Error::TooLarge(cause));
    }
    Ok(())
}

/// Returns where each such cloth's regions start.
pub(super) fn upload(
    encoder: &mut wgpu::CommandEncoder,
    objects: &Objects,
    buffers: &mut Buffers,
) -> HashMap<ClothId, u32> {
    let (mut all, mut starts) = (Vec::new(), HashMap::new());
    for (key, cloth) in objects.cloths.iter().filter(|(_, cloth)| !cloth.region_fabrics.is_empty()) {
        let material = cloth.material();
        starts.insert(ClothId(key), all.len() as u32);
        all.extend(
            (0..material.region_count())
                .map(|region| membrane_material(&material.region_fabric(region), cloth.metrics.size)),
        );
    }
    let halves =
        |own: &MembraneMaterial| (own.moduli, [own.bend[0], own.bend[1], own.locking_strain, own.locked_shear]);
    let (moduli, limits): (Vec<_>, Vec<_>) = all.iter().map(halves).unzip();
    buffers.write(encoder, BufferId::RegionModuli, 0, &moduli);
    buffers.write(encoder, BufferId::RegionLimits, 0, &limits);
    starts
}
