//! Turns frames of any length into fixed substeps.

use glam::DVec3;

use crate::tuning::step::CLOCK_SLACK;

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
}

impl Clock {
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
