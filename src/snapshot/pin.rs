//! Pins in a snapshot.

use super::cloth::SavedCloth;
use super::format::{PinRecord, Reader, Writer, damaged};
use super::motion::{motion_record, read_motion};
use crate::error::Result;
use crate::handle::Slots;
use crate::objects::{Objects, Pin, PinTiming};

pub(super) fn write_pins(writer: &mut Writer, objects: &Objects) {
    let cloths = objects.cloths.oldest_first();
    let rank = |pin: &Pin| cloths.iter().position(|(key, _)| *key == pin.cloth.0).unwrap_or(0);
    writer.list(objects.pins.iter().map(|(key, pin)| PinRecord {
        slot: key.slot,
        generation: key.generation,
        cloth: rank(pin) as u32,
        motion: motion_record(&pin.motion),
    }));
    for pin in objects.pins.values() {
        let inputs = &cloths[rank(pin)].1.mesh.rest().input_indices;
        writer.list(pin.vertices.iter().map(|&vertex| inputs[vertex as usize]));
    }
}

pub(super) fn read_pins(reader: &mut Reader<'_>, objects: &Objects, cloths: &[SavedCloth]) -> Result<Slots<Pin>> {
    let pins = reader.list::<PinRecord>()?.into_iter().map(|pin| {
        let cloth = cloths.get(pin.cloth as usize).ok_or_else(damaged)?.id;
        let mesh = &objects.cloths.get(cloth.0)?.mesh;
        let simulated = |vertex| mesh.simulated_index("snapshot", vertex)?.ok_or_else(damaged);
        let vertices = reader.list()?.into_iter().map(simulated).collect::<Result<_>>()?;
        Ok((
            pin.slot,
            pin.generation,
            Pin { cloth, vertices, motion: read_motion(pin.motion)?, timing: PinTiming::ALWAYS, body: None },
        ))
    });
    objects.pins.with_entries(pins.collect::<Result<_>>()?).ok_or_else(damaged)
}
