//! Rest lengths that the host changes while a cloth runs.

use std::borrow::Cow;

use super::changes::{Change, Changes};
use super::cloth::{Cloth, RestScale};
use crate::error::{Error, Result, check_range};
use crate::handle::ClothId;
use crate::mesh::RestShape;
use crate::tuning::forces::BENDING_REBUILDS_PER_HALVING;

/// Bending's constants are made on the CPU, so they follow a scale in steps.
fn bending_scale(scale: [f32; 2]) -> [f32; 2] {
    scale.map(|own| ((own.log2() * BENDING_REBUILDS_PER_HALVING).round() / BENDING_REBUILDS_PER_HALVING).exp2())
}

impl Cloth {
    pub fn rest_scale(&self, region: u32) -> [f32; 2] {
        self.rest_scales.get(&region).map_or([1.0; 2], |scale| scale.target)
    }

    /// The rest shape, with the host's scales.
    pub fn scaled_rest(&self) -> Cow<'_, RestShape> {
        self.rest_with(|scale| scale)
    }

    /// The same, as bending has it.
    pub fn bending_rest(&self) -> Cow<'_, RestShape> {
        self.rest_with(bending_scale)
    }

    fn rest_with(&self, adjust: fn([f32; 2]) -> [f32; 2]) -> Cow<'_, RestShape> {
        if self.rest_scales.is_empty() {
            return Cow::Borrowed(self.mesh.rest());
        }
        Cow::Owned(self.mesh.rest().with_region_scales(|region| adjust(self.rest_scale(region))))
    }

    pub fn check_rest_scale(&self, region: u32, scale: [f32; 2]) -> Result<()> {
        if self.mesh.is_sewn() || self.mesh.rest().mass_spring.is_some() {
            return Err(Error::invalid(
                "rest_scale",
                "can change only in a cloth from a mesh, not a pattern, rope or jelly",
            ));
        }
        check_range("region", region, 0, self.material().region_count() - 1, "")?;
        // From any rest scale that a mesh may have to any other.
        scale.iter().try_for_each(|&scale| check_range("rest_scale", scale, 0.0099, 101.0, ""))
    }

    pub fn set_rest_scale(&mut self, id: ClothId, region: u32, scale: [f32; 2], changes: &mut Changes) {
        changes.record_if(!self.rest_scales.contains_key(&region), Change::ScaledRegions);
        let own = self.rest_scales.entry(region).or_insert(RestScale { target: [1.0; 2], reached: [1.0; 2] });
        let before = std::mem::replace(&mut own.target, scale);
        changes.record_if(before != scale, Change::RestScale(id));
        changes.record_if(bending_scale(before) != bending_scale(scale), Change::Bending(id));
    }
}
