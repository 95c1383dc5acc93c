//! Turns frames of any length into fixed substeps.

use glam::DVec3;

use crate::error::{Result, check_range};
use crate::settings::Solver;
use crate::tuning::step::{CLOCK_SLACK, SLOW_FRAME_RATIO};

/// The simulation runs just past the time to be shown, and the output is interpolated back to it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Clock {
    /// The time shown, in seconds.
    pub time: f64,
    /// How far the simulation is ahead of the time shown.
    pub lead: f64,
    /// The length of the last substep, which BDF2's coefficients depend on.
    pub duration: f64,
    pub substeps: u64,
    /// How far the wind has blown, within one period of the gusts.
    pub gust_offset: DVec3,
    /// The last `elapsed` that the host gave, other than zero.
    pub last_elapsed: Option<f32>,
}

impl Clock {
    /// The part of a frame of `elapsed` seconds that is simulated, in seconds.
    ///
    /// Catching up on a slow frame makes the next one slower. So a hitch counts as one `frame_time`, and so does a slow
    /// frame that follows another. A long step that repeats exactly was chosen, not measured, and is no slow frame.
    pub fn begin_frame(&mut self, solver: &Solver, elapsed: f32) -> Result<f64> {
        check_range("elapsed", elapsed, 0.0, f32::INFINITY, "s")?;
        let slow = SLOW_FRAME_RATIO * solver.frame_time;
        let is_slow = elapsed > slow
            && solver.max_catch_up <= Solver::default().max_catch_up
            && self.last_elapsed.is_some_and(|last| elapsed > solver.max_catch_up || (last > slow && last != elapsed));
        let max_catch_up = if is_slow || solver.iteration_budget.is_some() { 0.0 } else { solver.max_catch_up };
        self.last_elapsed = Some(elapsed).filter(|&elapsed| elapsed > 0.0).or(self.last_elapsed);
        Ok(elapsed.min(max_catch_up.max(solver.frame_time)).into())
    }

    /// Moves the shown time on, and returns how many substeps that takes.
    pub fn advance(&mut self, elapsed: f64, duration: f64) -> u32 {
        if elapsed == 0.0 {
            return 0;
        }
        let count = ((elapsed - self.lead) / duration - CLOCK_SLACK).ceil().max(0.0);
        self.time += elapsed;
        self.lead += count * duration - elapsed;
        if self.lead.abs() < 1e-2 * CLOCK_SLACK * duration {
            self.lead = 0.0;
        }
        count as u32
    }

    pub fn lead_in_substeps(&self) -> f32 {
        if self.duration > 0.0 { (self.lead / self.duration) as f32 } else { 0.0 }
    }
}
