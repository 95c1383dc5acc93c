//! The timing of pins, sealed air and rest scales in a snapshot.

use std::collections::BTreeMap;
use std::ops::Range;

use bytemuck::pod_collect_to_vec;

use super::format::{PinTimingRecord, Reader, RestScaleRecord, SealRecord, Writer, damaged};
use crate::compute::{BufferId, Buffers};
use crate::error::Result;
use crate::forces::rest_scale;
use crate::forces::sealed_air::{self, Entry};
use crate::handle::{ClothId, Slots};
use crate::objects::{Change, Cloth, ClothDef, Objects, Pin, PinDef, PinTiming, RestScale};

/// All but the pins' pivots and the sealed volumes, which the GPU has.
pub(super) struct DirectionToSave {
    /// With each pin's slot.
    pins: Vec<(u32, PinTiming)>,
    cloths: Vec<(SealRecord, Vec<RestScaleRecord>)>,
}

fn has_pivot(timing: &PinTiming) -> bool {
    timing.is_centred && timing.is_holding
}

impl DirectionToSave {
    pub fn new(objects: &Objects) -> Self {
        let cloths = objects.cloths.oldest_first().into_iter().map(|(_, cloth)| {
            let scales = cloth.rest_scales.iter();
            let scales =
                scales.map(|(&region, &RestScale { target, reached })| RestScaleRecord { region, target, reached });
            (SealRecord { is_sealed: cloth.def.sealed.into(), filled_at: cloth.filled_at }, scales.collect())
        });
        Self { pins: objects.pins.iter().map(|(key, pin)| (key.slot, pin.timing)).collect(), cloths: cloths.collect() }
    }

    /// What [`DirectionToSave::write`] needs read back.
    pub fn sources<'a>(objects: &Objects, buffers: &'a Buffers) -> Vec<(&'a wgpu::Buffer, Range<u64>)> {
        let pivots = buffers.buffer(BufferId::PinPivots);
        let states = objects.cloths.oldest_first().into_iter().map(|(_, cloth)| {
            (buffers.buffer(BufferId::Scratch), if cloth.keeps_air() { sealed_air::state_bytes(cloth) } else { 0..0 })
        });
        [(pivots, 0..pivots.size())].into_iter().chain(states).collect()
    }

    pub fn write(&self, writer: &mut Writer, parts: &[impl AsRef<[u8]>]) {
        let pivots: Vec<[f32; 4]> = pod_collect_to_vec(parts[0].as_ref());
        writer.list(self.pins.iter().map(|&(slot, timing)| {
            let [x, y, z, _] = pivots.get(slot as usize).copied().filter(|_| has_pivot(&timing)).unwrap_or_default();
            let PinTiming { start, end, is_holding, is_centred, .. } = timing;
            PinTimingRecord {
                start,
                end,
                is_holding: is_holding.into(),
                is_centred: is_centred.into(),
                pivot: [x, y, z],
            }
        }));
        for ((seal, scales), states) in self.cloths.iter().zip(&parts[1..]) {
            writer.list([*seal]);
            writer.list(pod_collect_to_vec::<_, Entry>(states.as_ref()).iter().map(|state| state[0]));
            writer.list(scales.iter().copied());
        }
    }
}

struct SavedCloth {
    id: ClothId,
    seal: SealRecord,
    /// Empty unless the cloth keeps its air.
    volumes: Vec<f32>,
    rest_scales: BTreeMap<u32, RestScale>,
}

pub(super) struct SavedDirection {
    /// By pin slot.
    pivots: Vec<[f32; 4]>,
    cloths: Vec<SavedCloth>,
}

fn read_cloth(reader: &mut Reader<'_>, id: ClothId, cloth: &Cloth) -> Result<SavedCloth> {
    let seal = SealRecord { is_sealed: 0, filled_at: 0.0 };
    let mut saved = SavedCloth { id, seal, volumes: Vec::new(), rest_scales: BTreeMap::new() };
    if reader.version < 7 {
        return Ok(saved);
    }
    (saved.seal, saved.volumes) = (reader.one()?, reader.list()?);
    let sealed = saved.seal.is_sealed != 0;
    ClothDef { sealed, pressure: 0.0, ..cloth.def }.check(&cloth.welded_mesh)?;
    let fits =
        saved.volumes.is_empty() || sealed && saved.volumes.len() == cloth.welded_mesh.closed_pieces().areas.len();
    (fits && saved.volumes.iter().all(|&volume| volume >= 0.0 && volume.is_finite()))
        .then_some(())
        .ok_or_else(damaged)?;
    for RestScaleRecord { region, target, reached } in reader.list()? {
        cloth.check_rest_scale(region, target).and(cloth.check_rest_scale(region, reached))?;
        saved.rest_scales.insert(region, RestScale { target, reached });
    }
    Ok(saved)
}

impl SavedDirection {
    /// Gives the snapshot's `pins` their timing. Those of an older snapshot always hold.
    pub fn read(reader: &mut Reader<'_>, objects: &Objects, buffers: &Buffers, pins: &mut Slots<Pin>) -> Result<Self> {
        let records = if reader.version < 7 { Vec::new() } else { reader.list()? };
        let mut pivots = vec![[0.0; 4]; pins.slots().len()];
        for ((key, pin), PinTimingRecord { start, end, is_holding, is_centred, pivot: [x, y, z] }) in
            pins.iter_mut().zip(records)
        {
            PinDef::default().with_times(start, Some(end)).timing(0.0)?;
            pin.timing =
                PinTiming { start, end, is_holding: is_holding != 0, is_centred: is_centred != 0, needs_centre: false };
            pivots[key.slot as usize] = [x, y, z, 0.0];
        }
        let cloths =
            objects.cloths.oldest_first().into_iter().map(|(key, cloth)| read_cloth(reader, ClothId(key), cloth));
        let cloths: Vec<_> = cloths.collect::<Result<_>>()?;
        let mut scaled = cloths.iter().filter(|saved| !saved.rest_scales.is_empty());
        scaled.try_for_each(|saved| rest_scale::check_capacity(objects, saved.id, buffers))?;
        Ok(Self { pivots, cloths })
    }

    /// Takes the tiles that the sealed cloths need. If the restore then fails, they are only left unused.
    pub fn allocate(&self, objects: &mut Objects, buffers: &mut Buffers) -> Result<()> {
        for saved in self.cloths.iter().filter(|saved| saved.seal.is_sealed != 0) {
            let cloth = objects.cloths.get_mut(saved.id.0)?;
            if cloth.sealed_table.is_none() {
                cloth.sealed_table = Some(sealed_air::allocate(&cloth.welded_mesh, buffers)?);
                objects.changes.record(Change::Sealed(saved.id));
            }
        }
        Ok(())
    }

    /// The part of the restore that comes before the upload.
    pub fn restore(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &mut Objects,
        buffers: &mut Buffers,
    ) -> Result<()> {
        buffers.replace(encoder, BufferId::PinPivots, &self.pivots);
        for saved in &self.cloths {
            let cloth = objects.cloths.get_mut(saved.id.0)?;
            (cloth.def.sealed, cloth.filled_at) = (saved.seal.is_sealed != 0, saved.seal.filled_at);
            let is_scaled = !(cloth.rest_scales.is_empty() && saved.rest_scales.is_empty());
            objects.changes.record_if(is_scaled, Change::Bending(saved.id));
            cloth.rest_scales.clone_from(&saved.rest_scales);
        }
        Ok(())
    }

    /// Puts the air back in the uploaded tables.
    pub fn overwrite_air(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        objects: &Objects,
        buffers: &mut Buffers,
    ) -> Result<()> {
        for saved in self.cloths.iter().filter(|saved| !saved.volumes.is_empty()) {
            let states: Vec<Entry> = saved.volumes.iter().map(|&volume| [volume, 0.0, 0.0, 0.0]).collect();
            let (scratch, bytes) =
                (buffers.buffer(BufferId::Scratch).clone(), sealed_air::state_bytes(objects.cloths.get(saved.id.0)?));
            buffers.write_bytes(encoder, &scratch, bytes.start, bytemuck::cast_slice(&states));
        }
        Ok(())
    }
}
