//! A scene's `[[emitter]]`.

use super::document::Item;
use super::fields::LayerBits;
use super::transform::{Keys, read_placement};
use crate::error::Result;
use crate::{EmitterDef, Spray};

const KEYS: &[&str] = &[
    "spray",
    "rotate",
    "translate",
    "keys",
    "count",
    "lifetime",
    "speed",
    "spread",
    "size",
    "radius",
    "bounce",
    "friction",
    "seed",
    "mask",
];

pub(super) fn read_emitter(item: &Item) -> Result<(EmitterDef, Keys)> {
    let (fields, usual) = (item.fields(KEYS)?, EmitterDef::default());
    let def = EmitterDef {
        spray: fields.item("spray").map_or(Ok(usual.spray), |spray| spray.choose(Spray::NAMES))?,
        pose: read_placement(&fields)?.1,
        count: fields.or("count", usual.count)?,
        lifetime: fields.or("lifetime", usual.lifetime)?,
        speed: fields.or("speed", usual.speed)?,
        spread: fields.or("spread", usual.spread)?,
        size: fields.or("size", usual.size)?,
        radius: fields.or("radius", usual.radius)?,
        bounce: fields.or("bounce", usual.bounce)?,
        friction: fields.or("friction", usual.friction)?,
        seed: fields.or("seed", usual.seed)?,
        mask: fields.or("mask", LayerBits(usual.mask))?.0,
    };
    fields.blame(def.check())?;
    Ok((def, Keys::read_smooth(&fields, def.pose)?))
}
