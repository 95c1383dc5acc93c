//! When a cloth's air is sealed in, and when it is filled to a given pressure.

use super::changes::{Change, Changes};
use super::cloth::Cloth;
use super::cloth_def::ClothDef;
use crate::error::Result;
use crate::tuning::forces::{FILLING_TIME, SEWING_TIME};

impl Cloth {
    /// Whether its closed pieces keep their air now. While they are filled, they have the cloth's pressure instead.
    pub fn keeps_air(&self) -> bool {
        // With no pressure to fill it, a sewn cloth keeps the air that its seams closed on.
        let fills_after_sewing =
            self.mesh.is_sewn() && self.def.pressure > 0.0 && self.sewing_age() < SEWING_TIME + FILLING_TIME;
        self.def.sealed && !self.is_open && self.is_sewn_up() && !fills_after_sewing && self.age >= self.filled_at
    }

    pub fn set_pressure(&mut self, pressure: f32, changes: &mut Changes) -> Result<()> {
        ClothDef { pressure, ..self.def }.check(&self.welded_mesh)?;
        let before = std::mem::replace(&mut self.def.pressure, pressure);
        if before != pressure && self.def.sealed && self.age > 0.0 {
            self.filled_at = self.age + FILLING_TIME;
        }
        changes.record_if(before != pressure, Change::Pressure);
        changes.record_if((before == 0.0) != (pressure == 0.0), Change::PressureSwitched);
        Ok(())
    }
}
