//! Gravity, the air and the solver.

use super::parts::World;
use crate::error::Result;
use crate::objects::{Air, Change, check_gravity};
use crate::settings::Solver;

impl World {
    /// Gravity, in m/s².
    pub fn gravity(&self) -> [f32; 3] {
        self.objects.environment.gravity
    }

    /// Sets gravity, in m/s². It starts as `[0, -9.81, 0]`.
    pub fn set_gravity(&mut self, gravity: [f32; 3]) -> Result<()> {
        check_gravity(gravity)?;
        let before = std::mem::replace(&mut self.objects.environment.gravity, gravity);
        self.objects.changes.record_if(before != gravity, Change::Environment);
        Ok(())
    }

    /// The air and its wind.
    pub fn air(&self) -> Air {
        self.objects.environment.air
    }

    /// Sets the air and its wind.
    pub fn set_air(&mut self, air: Air) -> Result<()> {
        air.check()?;
        let before = std::mem::replace(&mut self.objects.environment.air, air);
        self.objects.changes.record_if(before != air, Change::Environment);
        Ok(())
    }

    /// The solver's settings, as they were set. [`World::workload`] has what was chosen for the rest.
    pub fn solver(&self) -> Solver {
        *self.stepper.settings()
    }

    /// Sets the solver's settings. An integrator that cannot step the world's cloths is refused with the
    /// reason, here and in [`World::step`].
    pub fn set_solver(&mut self, solver: Solver) -> Result<()> {
        self.stepper.set_settings(solver, &mut self.objects)
    }
}
