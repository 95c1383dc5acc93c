//! The settings of a running scene that have keys: gravity, the wind, pressures and rest scales.

use super::definition::{ScaledRegion, Scene};
use crate::animation::{Keyframes, Lerp};
use crate::error::Result;
use crate::{Air, ClothId, World};

/// A setting with no keys is left out, so that the host may change it.
#[derive(Debug)]
pub(super) struct KeyedSettings {
    gravity: Option<Keyframes<[f32; 3]>>,
    wind: Option<Keyframes<[f32; 3]>>,
    cloths: Vec<(ClothId, Option<Keyframes<f32>>, Vec<ScaledRegion>)>,
}

fn if_animated<T: Lerp>(keys: &Keyframes<T>) -> Option<Keyframes<T>> {
    keys.is_animated().then(|| keys.clone())
}

impl KeyedSettings {
    /// `ids` are those of the scene's cloths.
    pub fn new(scene: &Scene, ids: &[ClothId]) -> Self {
        let cloths = ids.iter().zip(&scene.cloths);
        let cloths = cloths.map(|(&id, cloth)| (id, if_animated(&cloth.pressure), cloth.scaled_regions.clone()));
        Self { gravity: if_animated(&scene.gravity), wind: if_animated(&scene.wind), cloths: cloths.collect() }
    }

    /// Sets them for the step from `start` to `end`. A force is constant through a step, so it gets its value half way.
    pub fn apply(&self, world: &mut World, start: f64, end: f64) -> Result<()> {
        let middle = (start + end) / 2.0;
        self.gravity.iter().try_for_each(|keys| world.set_gravity(keys.sample(middle)))?;
        self.wind.iter().try_for_each(|keys| world.set_air(Air { wind: keys.sample(middle), ..world.air() }))?;
        for (cloth, pressure, regions) in &self.cloths {
            // The host may have removed it.
            if world.mesh(*cloth).is_ok() {
                pressure.iter().try_for_each(|keys| world.set_pressure(*cloth, keys.sample(middle)))?;
                regions.iter().try_for_each(|own| world.set_rest_scale(*cloth, own.region, own.factor_at(end)))?;
            }
        }
        Ok(())
    }
}
