//! A scene's `[[emitter]]`.

use super::document::Item;
use super::fields::LayerBits;
use super::transform::{read_continuous_keys, read_transform};
use crate::animation::KeyedPose;
use crate::error::Result;
use crate::objects::{EmitterDef, Spray};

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
    "density",
    "bounce",
    "friction",
    "seed",
    "mask",
];

pub(super) fn read_emitter(item: &Item) -> Result<(EmitterDef, KeyedPose)> {
    let (fields, default) = (item.fields(KEYS)?, EmitterDef::default());
    let def = EmitterDef {
        spray: fields.item("spray").map_or(Ok(default.spray), |spray| spray.choose(Spray::NAMES))?,
        pose: read_transform(&fields)?.1,
        count: fields.or("count", default.count)?,
        lifetime: fields.or("lifetime", default.lifetime)?,
        speed: fields.or("speed", default.speed)?,
        spread: fields.or("spread", default.spread)?,
        size: fields.or("size", default.size)?,
        radius: fields.or("radius", default.radius)?,
        density: fields.or("density", default.density)?,
        bounce: fields.or("bounce", default.bounce)?,
        friction: fields.or("friction", default.friction)?,
        seed: fields.or("seed", default.seed)?,
        mask: fields.or("mask", LayerBits(default.mask))?.0,
    };
    fields.locate(def.check())?;
    Ok((def, read_continuous_keys(&fields, def.pose)?))
}
